"""Whether a later revision of a PDF adds anything but signatures."""

from collections.abc import Iterator
from io import BytesIO
from typing import Any

from pypdf import PdfReader
from pypdf.generic import ArrayObject, DictionaryObject, IndirectObject, StreamObject

from core.rules.signatures.forms.envelope import require_few, too_complex

# What signing changes in the catalogue. None of it is drawn on a page, and the form is compared apart.
_FREE_IN_CATALOGUE = {"/AcroForm", "/DSS", "/Extensions", "/Version", "/Perms", "/Metadata"}
_FREE_IN_EMPTY_FIELD = {"/V", "/AP", "/AS", "/F", "/Ff", "/Lock"}
_MOST_STEPS = 200_000

Pair = tuple[Any, Any]


def entry(dictionary: Any, key: str, default: Any = None) -> Any:
    return dictionary[key] if key in dictionary else default  # noqa: SIM401 - `get` doesn't follow references


def inherited(field: Any, key: str) -> Any:
    return entry(field, key, entry(entry(field, "/Parent", {}), key))


def form_fields(reader: PdfReader) -> list[Any]:
    fields = [each.get_object() for each in entry(entry(reader.root_object, "/AcroForm", {}), "/Fields", [])]
    for field in fields:
        fields += [each.get_object() for each in entry(field, "/Kids", [])]
        require_few(fields, 1000)
    return fields


def is_visible(widget: Any) -> bool:
    left, bottom, right, top = entry(widget, "/Rect", [0] * 4)
    return left != right and bottom != top


def adds_only_signatures(old: PdfReader, new: PdfReader) -> bool:
    """Walks all that the old revision's catalogue reaches, beside the same in the new one."""
    old_fields, new_fields = ([each for each in form_fields(one) if "/FT" in each] for one in (old, new))
    signed = [entry(each, "/V") for each in new_fields if each["/FT"] == "/Sig" and "/V" in each]
    old_form, new_form = (entry(one.root_object, "/AcroForm", {}) for one in (old, new))
    if len(new_fields) < len(old_fields) or any(
        each["/FT"] != "/Sig" for each in new_fields[len(old_fields) :]
    ):
        return False
    waiting: list[Pair] = [(old.root_object, new.root_object), *zip(old_fields, new_fields, strict=False)]
    waiting.append((entry(old_form, "/XFA"), entry(new_form, "/XFA")))
    seen = {}
    for _step in range(_MOST_STEPS):
        if not waiting:
            return True
        was, now = (each.get_object() if isinstance(each, IndirectObject) else each for each in waiting.pop())
        if (id(was), id(now)) not in seen:
            seen[id(was), id(now)] = was, now
            free = _FREE_IN_CATALOGUE if was is old.root_object else set()
            try:
                waiting += _parts(was, now, free=free, signed=signed)
            except _Changed:
                return False
    raise too_complex()


class _Changed(Exception):
    pass


def _parts(was: Any, now: Any, *, free: set[str], signed: list[Any]) -> Iterator[Pair]:
    if isinstance(was, DictionaryObject) and isinstance(now, DictionaryObject):
        is_stream = isinstance(was, StreamObject) or isinstance(now, StreamObject)
        if is_stream and _written(was) != _written(now):
            raise _Changed
        if entry(was, "/Type") == "/Page":
            free = {"/Annots", "/Tabs"}
            earlier, later = entry(was, "/Annots", []), entry(now, "/Annots", [])
            if not all(_is_signature(each.get_object(), signed) for each in later[len(earlier) :]):
                raise _Changed
            yield ArrayObject(earlier), ArrayObject(later[: len(earlier)])
        elif entry(was, "/FT") == "/Sig" and "/V" not in was and _is_signature(now, signed):
            free = _FREE_IN_EMPTY_FIELD
        yield from ((was.get(key), now.get(key)) for key in (was.keys() | now.keys()) - free)
    elif isinstance(was, ArrayObject) and isinstance(now, ArrayObject) and len(was) == len(now):
        yield from zip(was, now, strict=True)
    elif was != now:
        raise _Changed


def _written(stream: Any) -> bytes:
    stream.write_to_stream(file := BytesIO())
    return file.getvalue()


def _is_signature(widget: Any, signed: list[Any]) -> bool:
    """Only a signer, whose signature is then checked, may draw on a page."""
    if (
        entry(widget, "/Subtype") != "/Widget"
        or inherited(widget, "/FT") != "/Sig"
        or {"/A", "/AA"} & widget.keys()
    ):
        return False
    value = inherited(widget, "/V")
    is_signers = any(value is each for each in signed) and entry(value, "/SubFilter") != "/ETSI.RFC3161"
    return is_signers or not is_visible(widget)
