"""What statements of every kind share: JSON that holds each input of a calculation, alone or in a PDF."""

import json
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Any, NamedTuple

from core.rules import formats
from core.rules.embedded import embedded_file, is_pdf
from core.rules.i18n import _
from core.rules.json_fields import Fields
from core.rules.refusals import BadInput, Fault

MAX_STATEMENT_BYTES = 64 * 2**20
STATEMENT_FILE_NAME = "statement.json"
MAX_NAMED_FAULTS = 1_000

Json = dict[str, Any]


class Recalculated(NamedTuple):
    result: Json
    amounts: dict[str, int]
    """The kopecks that an act on this statement gives, by their keys."""


def load_document(content: bytes) -> Json:
    if is_pdf(content):
        content = embedded_file(content, STATEMENT_FILE_NAME, missing_code="no_statement")
    try:
        document = json.loads(content, object_pairs_hook=_object)
    except json.JSONDecodeError as error:
        message = _("The statement is not valid JSON: line %(line)s, column %(column)s: %(cause)s.")
        found = {"line": error.lineno, "column": error.colno, "cause": error.msg}
        raise BadInput("invalid_json", message % found) from error
    except (ValueError, RecursionError) as error:
        raise BadInput("invalid_json", _("The file is neither JSON in Unicode nor a PDF.")) from error
    if not isinstance(document, dict):
        raise BadInput("invalid_json", _("A statement is a JSON object."))
    return document


def _object(pairs: list[tuple[str, Any]]) -> Json:
    values = dict(pairs)
    if len(values) < len(pairs):
        [(key, _count)] = Counter(key for key, _value in pairs).most_common(1)
        raise BadInput("invalid_json", _("The key %s stands twice in one object.") % repr(key[:40]))
    return values


def statement_fields(document: Json, known_format: str) -> Fields:
    """A statement that names no format has the first."""
    fields = Fields(document)
    if document.get("format", known_format) != known_format:
        fields.fault("format", "unknown_format", _("this version reads only %s.") % known_format)
        raise faulty_statement(fields.faults)
    return fields


def stated_amounts(
    document: Json, key: str, names: Sequence[str], *, signed: bool = False
) -> list[int] | None:
    """The kopecks that the document gives for its own act (`act`) or for the one before (`corrects`)."""
    fields = Fields(document)
    if not fields.has(key):
        return None
    act = fields.child(key)
    amounts = [act.scaled(name, 2, signed=signed) or 0 for name in names] if act else []
    if fields.faults:
        raise faulty_statement(fields.faults)
    return amounts


def faulty_statement(faults: Iterable[Fault]) -> BadInput:
    return BadInput("invalid_statement", _("The statement has faults."), faults=faults)


def refuse_faults(message: str, faults: Iterable[Fault]) -> None:
    """Inputs with faults aren't calculated. One wrong date can make thousands, so the list has an end."""
    named = list(islice(faults, MAX_NAMED_FAULTS + 1))
    if len(named) > MAX_NAMED_FAULTS:
        message += " " + _("These are the first %s faults.") % formats.number(MAX_NAMED_FAULTS)
    if named:
        raise BadInput("cannot_calculate", message, faults=named[:MAX_NAMED_FAULTS])
