"""rezerv settle: recalculate an act or a report from its statement, or from the PDF that carries one."""

import json
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from balancing.rules import results as balancing
from balancing.rules.statement import Kind
from config.cli.files import read_file
from core.rules.embedded import is_pdf
from core.rules.refusals import BadInput
from core.rules.statements import MAX_STATEMENT_BYTES, Json, Recalculated, load_document, stated_amounts
from core.rules.totals import amounts_json
from curtailment.rules import results as curtailment
from curtailment.rules.reading import KIND as CURTAILMENT
from monitoring.rules import statement as monitoring
from settlement.rules.calculation import calculate
from settlement.rules.documents import result_json
from settlement.rules.reading import read_statement

KINDS = {kind.value: balancing.recalculate for kind in Kind} | {CURTAILMENT: curtailment.recalculate}
KINDS[monitoring.KIND] = monitoring.recalculate


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a statement (JSON) or an act (PDF)")
    parser.add_argument("--breakdown", action="store_true", help="add the formulas, days and hours")


def run(arguments: Namespace) -> int:
    content = read_file(arguments.file, max_bytes=MAX_STATEMENT_BYTES)
    document = load_document(content)
    result, amounts = _recalculate(document, arguments.breakdown)
    if earlier := stated_amounts(document, "corrects", list(amounts), signed=True):
        result["difference"] = amounts_json(
            {name: now - then for (name, now), then in zip(amounts.items(), earlier, strict=True)}
        )
    stated = stated_amounts(document, "act", list(amounts), signed=True) if is_pdf(content) else None
    sys.stdout.buffer.write(json.dumps(result, indent=1, ensure_ascii=False).encode() + b"\n")
    if stated and stated != list(amounts.values()):
        totals = amounts_json(dict(zip(amounts, stated, strict=True)))
        print(f"rezerv settle: the act states other totals: {json.dumps(totals)}", file=sys.stderr)
        return 1
    return 0


def _recalculate(document: Json, breakdown: bool) -> Recalculated:
    kind = document.get("kind")
    if isinstance(kind, str) and kind in KINDS:
        return KINDS[kind](document, breakdown=breakdown)
    # A reserve decade's statement may have keys of its writer's own, this one among them.
    if kind is not None and "decade" not in document:
        message = f"There is no kind {repr(kind)[:40]}. Give one of {', '.join(KINDS)}, or none for a reserve decade."
        raise BadInput("unknown_kind", message)
    calculation = calculate(read_statement(document))
    return Recalculated(result_json(calculation, breakdown=breakdown), calculation.totals._asdict())
