"""The program that `workbooks` runs: a workbook on standard input, its sheets pickled on standard output.

It imports nothing of the project, and the rest late, so that it starts in a moment.
"""

import io
import os
import pickle
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

ZIP = b"PK\x03\x04"
COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
DAMAGED, UNPACKS_TOO_LARGE, SPREADS_TOO_FAR = 3, 4, 5

Range = tuple[int, int, int, int]
Sheet = tuple[str, bool, list[list[Any]], list[Range]]
_ODS_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"

# Calamine gives a formula's error, and a formula that was never calculated, as an empty cell, which in an
# offer means "no step". These edits turn them into text.
_XLSX_ERROR = re.compile(rb"""( t=["'])e(["'])(?=[^<>]*>)""")
_XLSX_FORMULA = (
    rb"""<((?:\w+:)?)c\b(?![^<>]*\bt=["']str)([^<>]*)>\s*<\1f\b[^<>]*(?:/>|>[^<]*</\1f>)\s*"""
    rb"(?:<\1v\s*/>|<\1v>%s</\1v>)?\s*</\1c>"
)
_ODS_FORMULA = re.compile(rb"<table:table-cell\b[^<>]*\btable:formula=[^<>]*>")


def _limit_memory(content_bytes: int) -> None:
    with suppress(ImportError, ValueError, OSError):  # not every system has these limits
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (160 * 2**20 + 24 * content_bytes,) * 2)


def _xlsx_placeholder(cell: re.Match[bytes]) -> bytes:
    prefix, attributes = cell[1], re.sub(rb"""\bt=["']\w+["']""", b"", cell[2])
    return b'<%sc%s t="str"><%sv>#FORMULA!</%sv></%sc>' % (prefix, attributes, prefix, prefix, prefix)


def _ods_placeholder(cell: re.Match[bytes]) -> bytes:
    if b"office:value-type=" in cell[0] and b'value-type="error"' not in cell[0]:
        return cell[0]
    kept = b" ".join(re.findall(rb'table:number-columns-repeated="\d+"', cell[0]))
    end = b"/>" if cell[0].endswith(b"/>") else b">"
    return b'<table:table-cell %s office:value-type="string" office:string-value="#FORMULA!"%s' % (kept, end)


def _repacked(content: bytes, max_unpacked: int) -> io.BytesIO:
    import zipfile

    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(packed, "w") as target:
        # zipfile never gives more of a part than its declared size.
        unpacked = sum(part.file_size for part in source.infolist())
        if unpacked > max_unpacked:
            sys.exit(UNPACKS_TOO_LARGE)
        _limit_memory(unpacked + len(content))
        # Programs that can't calculate store 0 for each formula, and ask Excel to calculate on opening.
        book = source.read("xl/workbook.xml") if "xl/workbook.xml" in source.namelist() else b""
        uncalculated = re.compile(_XLSX_FORMULA % (b"0?" if b'fullCalcOnLoad="1"' in book else b""))
        for part in source.infolist():
            with source.open(part) as file:
                body = file.read(part.file_size)
            if part.filename == "content.xml":
                body = _ODS_FORMULA.sub(_ods_placeholder, body)
            elif b"sheetData" in body:
                body = _XLSX_ERROR.sub(rb"\1str\2", body)
                if b"<f" in body or b":f" in body:
                    body = uncalculated.sub(_xlsx_placeholder, body)
            if not part.filename.endswith(".bin"):  # XLSB has no such remedy, so it is not read
                target.writestr(part.filename, body)
    packed.seek(0)
    return packed


class _Budget:
    def __init__(self, rows: int, columns: int, cells: int) -> None:
        self.rows, self.columns, self.cells = rows, columns, cells

    def spend(self, rows: int, columns: int) -> None:
        self.cells -= rows * columns
        if rows > self.rows or columns > self.columns or self.cells < 0:
            sys.exit(SPREADS_TOO_FAR)


def _ods_merges(packed: io.BytesIO) -> dict[str, list[Range]]:
    """By sheet. Calamine gives none for ODS, so a merged figure would count for its first hour alone."""
    import zipfile
    from xml.etree.ElementTree import iterparse

    with zipfile.ZipFile(packed) as book:
        content = book.read("content.xml") if "content.xml" in book.namelist() else b""
    packed.seek(0)
    if b"-spanned" not in content:
        return {}

    def count(element: Any, what: str) -> int:
        return int(element.get(f"{_ODS_TABLE}number-{what}", 1))

    merges: dict[str, list[Range]] = {}
    ranges: list[Range] = []
    row = column = 0
    for _event, element in iterparse(io.BytesIO(content)):
        kind = element.tag.removeprefix(_ODS_TABLE)
        if kind in ("table-cell", "covered-table-cell"):
            rows, columns = count(element, "rows-spanned"), count(element, "columns-spanned")
            if kind == "table-cell" and rows * columns > 1:
                ranges.append((row, column, row + rows - 1, column + columns - 1))
            column += count(element, "columns-repeated")
        elif kind == "table-row":
            row, column = row + count(element, "rows-repeated"), 0
        elif kind == "table":
            merges[element.get(f"{_ODS_TABLE}name", "")], ranges, row = ranges, [], 0
        element.clear()
    return merges


def _zipped_sheets(packed: io.BytesIO, budget: _Budget) -> Iterator[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    ods_merges = _ods_merges(packed)
    book = CalamineWorkbook.from_filelike(packed)
    for about in book.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            sheet = book.get_sheet_by_name(about.name)
            bottom, right = sheet.end or (0, 0)
            budget.spend(bottom + 1, right + 1)
            merged = [(*start, *end) for start, end in sheet.merged_cell_ranges or ()]
            merged += ods_merges.get(about.name, [])
            rows = sheet.to_python(skip_empty_area=False)
            yield about.name, about.visible != SheetVisibleEnum.Visible, rows, merged


def _xls_sheets(content: bytes, budget: _Budget) -> Iterator[Sheet]:
    """By xlrd, which unlike calamine tells an error from an empty cell."""
    from datetime import timedelta

    import xlrd

    _limit_memory(len(content))
    book = xlrd.open_workbook(
        file_contents=content, logfile=io.StringIO(), formatting_info=True, ragged_rows=True
    )

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#FORMULA!")
        if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 2:
            return timedelta(days=cell.value)
        if cell.ctype == xlrd.XL_CELL_DATE and 2 <= cell.value < 10**6:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    for sheet in book.sheets():
        budget.spend(sheet.nrows, sheet.ncols)
        merged = [(top, left, below - 1, beyond - 1) for top, below, left, beyond in sheet.merged_cells]
        yield sheet.name, bool(sheet.visibility), [list(map(value, row)) for row in sheet.get_rows()], merged


def _share_cells(rows: list[list[Any]]) -> None:
    """Make equal cells one object, every number a float, and TRUE text, since Python takes it for 1."""
    known: dict[Any, Any] = {}
    for row in rows:
        row[:] = [
            str(cell).upper()
            if type(cell) is bool
            else known.setdefault(cell, float(cell) if type(cell) is int else cell)
            for cell in row
        ]


def main(max_unpacked: int, *shape: int) -> None:
    os.environ["RUST_BACKTRACE"] = "0"  # printing one needs memory, and can hang without it
    content, budget = sys.stdin.buffer.read(), _Budget(*shape)
    try:
        if content.startswith(ZIP):
            sheets = list(_zipped_sheets(_repacked(content, max_unpacked), budget))
        else:
            sheets = list(_xls_sheets(content, budget))
        for sheet in sheets:
            _share_cells(sheet[2])
        pickle.dump(sheets, sys.stdout.buffer)
    except (SystemExit, ImportError):
        raise
    except MemoryError:
        sys.exit(SPREADS_TOO_FAR)
    except BaseException as error:  # a Rust panic is not an Exception
        sys.exit(SPREADS_TOO_FAR if "limit exceeded" in str(error).lower() else DAMAGED)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
