"""What calamine leaves out of XLSX: failed formulas, what is hidden, and units in number formats."""

import re
from typing import IO
from xml.etree.ElementTree import Element, fromstring
from xml.parsers import expat
from zipfile import ZipFile

from .sheets import Sheet, unit_in

_BOOK = "xl/workbook.xml"
_ERROR = re.compile(rb"""( t=["'])e(["'])(?=[^<>]*>)""")
_FORMULA = (
    rb"""<((?:\w+:)?)c\b(?![^<>]*\bt=["']str)([^<>]*)>\s*<\1f\b[^<>]*(?:/>|>[^<]*</\1f>)\s*"""
    rb"(?:<\1v\s*/>|<\1v>%s</\1v>)?\s*</\1c>"
)
_HIDDEN = re.compile(rb"""hidden=["'](?:1|true)""")
_PERCENT_FORMATS = {"9": "0%", "10": "0.00%"}


def _part(book: ZipFile, name: str) -> bytes:
    return book.read(name) if name in book.namelist() else b""


def _elements(book: ZipFile, name: str, path: str) -> list[Element]:
    return fromstring(_part(book, name) or b"<none/>").findall(path)


def stores_zeros(book: ZipFile) -> bool:
    """Programs that can't calculate store 0 for each formula, and ask Excel to calculate on opening."""
    return b'fullCalcOnLoad="1"' in _part(book, _BOOK)


def first_rows(sheet: IO[bytes], size: int) -> bytes:
    """The sheet's XML, closed after the last row that ends within `size` bytes."""
    start = sheet.read(size)
    ends = list(re.finditer(rb"</((?:\w+:)?)row>", start))
    if not ends or b"sheetData>" in start[ends[-1].end() :]:
        return start + sheet.read()
    return start[: ends[-1].end()] + b"</%ssheetData></%sworksheet>" % (ends[-1][1], ends[-1][1])


def with_failures_as_text(body: bytes, *, stores_zeros: bool) -> bytes:
    body = _ERROR.sub(rb"\1str\2", body)
    if b"<f" in body or b":f" in body:
        body = re.sub(_FORMULA % (b"0?" if stores_zeros else b""), _placeholder, body)
    return body


def _placeholder(cell: re.Match[bytes]) -> bytes:
    prefix, attributes = cell[1], re.sub(rb"""\bt=["']\w+["']""", b"", cell[2])
    return b'<%sc%s t="str"><%sv>#FORMULA!</%sv></%sc>' % (prefix, attributes, prefix, prefix, prefix)


def looks(book: ZipFile) -> dict[str, Sheet]:
    """By name, the sheets that hide something or may show a unit, without their cells."""
    parts = {
        link.get("Id"): "xl/" + link.get("Target", "").removeprefix("/").removeprefix("xl/")
        for link in _elements(book, "xl/_rels/workbook.xml.rels", "*")
    }
    units, sheets = _units_by_style(book), {}
    for about in _elements(book, _BOOK, "{*}sheets/*"):
        link = next((value for name, value in about.items() if name.endswith("}id")), None)
        body = _part(book, parts.get(link, ""))
        if body and (units or _HIDDEN.search(body)):
            sheets[about.get("name", "")] = _look(body, units)
    return sheets


def _units_by_style(book: ZipFile) -> dict[str, str]:
    formats = _PERCENT_FORMATS | {
        each.get("numFmtId", ""): each.get("formatCode", "")
        for each in _elements(book, "xl/styles.xml", "{*}numFmts/*")
    }
    styles = _elements(book, "xl/styles.xml", "{*}cellXfs/*")
    units = (unit_in(formats.get(style.get("numFmtId", ""), "")) for style in styles)
    return {str(number): unit for number, unit in enumerate(units) if unit}


def _look(body: bytes, units: dict[str, str]) -> Sheet:
    sheet, row, column = Sheet(), -1, -1

    def enter(tag: str, attributes: dict[str, str]) -> None:
        nonlocal row, column
        tag, is_hidden = tag.rpartition(":")[2], attributes.get("hidden") in ("1", "true")
        if tag == "c":
            column = _column(attributes["r"]) if "r" in attributes else column + 1
            sheet.show_unit(units.get(attributes.get("s", "0")), row, column)
        elif tag == "row":
            row, column = int(attributes.get("r", row + 2)) - 1, -1
            if is_hidden:
                sheet.hidden_rows.append(range(row, row + 1))
        elif tag == "col" and is_hidden:
            sheet.hidden_columns.append(range(int(attributes["min"]) - 1, int(attributes["max"])))

    parser = expat.ParserCreate()
    parser.StartElementHandler = enter
    parser.Parse(body, True)
    return sheet


def _column(reference: str) -> int:
    number = 0
    for letter in reference.rstrip("0123456789").upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1
