"""What calamine leaves out of ODS: failed formulas, merged cells, what is hidden, and currencies."""

import io
import re
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from .sheets import Sheet

CONTENT = "content.xml"

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_FORMULA = re.compile(rb"<table:table-cell\b[^<>]*\btable:formula=[^<>]*>(<text:p/>)?")
_WORTH_A_LOOK = re.compile(rb'-spanned|:visibility=|value-type="(?:currency|percentage)')


def with_failures_as_text(body: bytes) -> bytes:
    return _FORMULA.sub(_placeholder, body)


def _placeholder(cell: re.Match[bytes]) -> bytes:
    # LibreOffice gives a formula whose result is empty text no type, and an empty paragraph.
    if (b"office:value-type=" in cell[0] or cell[1]) and b'value-type="error"' not in cell[0]:
        return cell[0]
    kept = b" ".join(re.findall(rb'table:number-columns-repeated="\d+"', cell[0]))
    end = b"/>" if cell[0].endswith(b"/>") and not cell[1] else b">"
    return b'<table:table-cell %s office:value-type="string" office:string-value="#FORMULA!"%s' % (kept, end)


def looks(book: ZipFile) -> dict[str, Sheet]:
    """By name, the sheets without their cells."""
    content = book.read(CONTENT)
    if not _WORTH_A_LOOK.search(content):
        return {}
    sheets, sheet = {}, Sheet()
    row = column = declared = 0
    for _event, element in iterparse(io.BytesIO(content)):
        kind = element.tag.removeprefix(_TABLE)
        is_hidden = element.get(f"{_TABLE}visibility", "visible") != "visible"
        if kind in ("table-cell", "covered-table-cell"):
            rows, columns = _count(element, "rows-spanned"), _count(element, "columns-spanned")
            if kind == "table-cell" and rows * columns > 1:
                sheet.merged.append((row, column, row + rows - 1, column + columns - 1))
            is_percent = element.get(f"{_OFFICE}value-type") == "percentage"
            sheet.show_unit("%" if is_percent else element.get(f"{_OFFICE}currency"), row, column)
            column += _count(element, "columns-repeated")
        elif kind == "table-row":
            first, row, column = row, row + _count(element, "rows-repeated"), 0
            sheet.hidden_rows += [range(first, row)] * is_hidden
        elif kind == "table-column":
            first, declared = declared, declared + _count(element, "columns-repeated")
            sheet.hidden_columns += [range(first, declared)] * is_hidden
        elif kind == "table":
            sheets[element.get(f"{_TABLE}name", "")], sheet, row, declared = sheet, Sheet(), 0, 0
        element.clear()
    return sheets


def _count(element: Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", 1))
