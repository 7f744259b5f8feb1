"""XLSX and ODS, by calamine, with what it leaves out read from their XML."""

import io
import sys
from collections.abc import Iterator
from zipfile import ZipFile

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from . import ods, xlsx
from .sheets import UNPACKS_TOO_LARGE, Budget, Sheet, limit_memory

_BYTES_A_CELL = 100


def zipped_sheets(content: bytes, max_unpacked: int, budget: Budget) -> Iterator[Sheet]:
    with ZipFile(io.BytesIO(content)) as source:
        # zipfile never gives more of a part than its declared size.
        unpacked = sum(part.file_size for part in source.infolist())
        if unpacked > max_unpacked:
            sys.exit(UNPACKS_TOO_LARGE)
        limit_memory(unpacked + len(content))
        book = CalamineWorkbook.from_filelike(_repacked(source, budget.head_cells * _BYTES_A_CELL))
        looks = ods.looks(source) if ods.CONTENT in source.namelist() else xlsx.looks(source)
    for about in book.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            cells, sheet = book.get_sheet_by_name(about.name), looks.get(about.name, Sheet())
            bottom, right = cells.end or (0, 0)
            sheet.rows = cells.to_python(skip_empty_area=False, nrows=budget.spend(bottom + 1, right + 1))
            sheet.name, sheet.hidden = about.name, about.visible != SheetVisibleEnum.Visible
            sheet.merged += [(*start, *end) for start, end in cells.merged_cell_ranges or ()]
            yield sheet


def _repacked(source: ZipFile, head_bytes: int) -> io.BytesIO:
    """Calamine gives a failed or uncalculated formula as an empty cell, which in an offer means "no step"."""
    packed, stores_zeros = io.BytesIO(), xlsx.stores_zeros(source)
    with ZipFile(packed, "w") as target:
        for part in source.infolist():
            is_cut = 0 < head_bytes < part.file_size and part.filename.startswith("xl/worksheets/")
            with source.open(part) as file:
                body = xlsx.first_rows(file, head_bytes) if is_cut else file.read(part.file_size)
            if part.filename == ods.CONTENT:
                body = ods.with_failures_as_text(body)
            elif b"sheetData" in body:
                body = xlsx.with_failures_as_text(body, stores_zeros=stores_zeros)
            if not part.filename.endswith(".bin"):  # XLSB has no such remedy, so it is not read
                target.writestr(part.filename, body)
    packed.seek(0)
    return packed
