"""Binary XLS, by xlrd, which unlike calamine tells an error from an empty cell."""

import io
import re
import struct
from collections.abc import Iterator
from datetime import timedelta
from typing import Any

import xlrd
from xlrd.compdoc import CompDoc

from .sheets import UNCALCULATED, Budget, Sheet, unit_in

_FORMULA, _END, _SHEET, _STRING_INDEX = 0x06, 0x0A, 0x85, 0xFF
_EMPTY_TEXT, _ZERO = b"\x03\0\0\0\0\0\xff\xff", bytes(8)
# Currency formats that take the sign of the computer on which the file is opened. xlrd fills in "$".
_LOCAL_CURRENCY = (5, 6, 7, 8, 42, 44)
_CYRILLIC_AS_LATIN = re.compile("[À-ÿ]{3}")


def xls_sheets(content: bytes, budget: Budget) -> Iterator[Sheet]:
    book = _opened(content)
    units = [_unit(book, style.format_key) for style in book.xf_list]
    uncalculated = _uncalculated(content) if book.biff_version >= 80 else []
    for number, page in enumerate(book.sheets()):
        sheet = Sheet(page.name, hidden=bool(page.visibility))
        for row in range(budget.spend(page.nrows, page.ncols)):
            cells = page.row(row)
            sheet.rows.append([_value(book, cell) for cell in cells])
            for column, cell in enumerate(cells):
                if cell.ctype == xlrd.XL_CELL_NUMBER:
                    sheet.show_unit(units[cell.xf_index], row, column)
        for row, column in uncalculated[number] if uncalculated else ():
            if row < len(sheet.rows):
                sheet.rows[row][column] = UNCALCULATED
        sheet.merged = [(top, left, below - 1, beyond - 1) for top, below, left, beyond in page.merged_cells]
        sheet.hidden_rows = [range(at, at + 1) for at, about in page.rowinfo_map.items() if about.hidden]
        sheet.hidden_columns = [range(at, at + 1) for at, about in page.colinfo_map.items() if about.hidden]
        yield sheet


def _opened(content: bytes, encoding: str | None = None) -> Any:
    book = xlrd.open_workbook(
        file_contents=content,
        logfile=io.StringIO(),
        formatting_info=True,
        ragged_rows=True,
        encoding_override=encoding,
        # PHPExcel, which writes the Market Operator's files, gives two streams the same sector.
        ignore_workbook_corruption=True,
    )
    if encoding is None and book.biff_version < 80 and book.codepage in (None, 1252):
        # Accounting programs write Excel 95 files in Windows-1251, and name no code page or the wrong one.
        cells = (cell.value for page in book.sheets() for row in page.get_rows() for cell in row)
        if any(isinstance(cell, str) and _CYRILLIC_AS_LATIN.search(cell) for cell in cells):
            return _opened(content, "cp1251")
    return book


def _value(book: Any, cell: Any) -> Any:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(cell.value, UNCALCULATED)
    if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 2:
        return timedelta(days=cell.value)
    if cell.ctype == xlrd.XL_CELL_DATE and 2 <= cell.value < 10**6:
        return xlrd.xldate_as_datetime(cell.value, book.datemode)
    return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value


def _unit(book: Any, key: int) -> str:
    unit = unit_in(book.format_map[key].format_str or "") if key in book.format_map else ""
    return "" if key in _LOCAL_CURRENCY and unit == "$" else unit


def _uncalculated(content: bytes) -> list[list[tuple[int, int]]]:
    """Each sheet's formulas, if the program that wrote them can't calculate.

    Such a program stores empty text or 0 for every formula. Those may be true results too, but then the
    file comes from Excel or LibreOffice, which also write an index of its strings.
    """
    document = CompDoc(content, logfile=io.StringIO(), ignore_workbook_corruption=True)
    memory, offset, size = document.locate_named_stream("Workbook")
    stream = bytes(memory[offset : offset + size]) if memory else b""
    general = list(_records(stream, 0))
    if any(kind == _STRING_INDEX for kind, _body in general):
        return []
    starts = [int.from_bytes(body[:4], "little") for kind, body in general if kind == _SHEET and not body[5]]
    sheets = [[body for kind, body in _records(stream, start) if kind == _FORMULA] for start in starts]
    if any(body[6:14] not in (_EMPTY_TEXT, _ZERO) for formulas in sheets for body in formulas):
        return []
    return [[struct.unpack_from("<HH", body) for body in formulas] for formulas in sheets]


def _records(stream: bytes, start: int) -> Iterator[tuple[int, bytes]]:
    while start + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, start)
        if kind == _END:
            return
        yield kind, stream[start + 4 : start + 4 + size]
        start += 4 + size
