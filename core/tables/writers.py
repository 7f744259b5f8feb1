"""CSV and XLSX that read back unchanged, and in which users' text is never a formula."""

import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from functools import cache
from itertools import islice
from typing import Any, NamedTuple

from core.rules.amounts import scaled_text
from core.rules.progress import Report, unreported
from core.rules.trading_time import KYIV
from core.tables.files.delimited import FORMULA_START

_ROWS_AT_ONCE = 512
_ROWS_A_REPORT = 5000
_EXCEL_ROWS = 2**20
_EXCEL_DIGITS = 15
# Word's line and page breaks, and then all else that XML forbids or that ends a CSV file for some programs.
_BREAKS = str.maketrans("\v\f", "\n\n")
_UNWRITABLE = re.compile(r"[\x00-\x08\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


class Heading(NamedTuple):
    title: str
    places: int | None = None
    """The column's whole numbers count this decimal place: 2 for kopecks, 6 for watt-hours."""


@dataclass(frozen=True)
class Sheet:
    name: str
    headings: Sequence[Heading | str]
    rows: Iterable[Sequence[Any]]
    """Of text, whole numbers, decimals, dates, instants and None."""


def _writable(text: str) -> str:
    return text if text.isprintable() else _UNWRITABLE.sub("", text.translate(_BREAKS))


def _headings(headings: Sequence[Heading | str]) -> list[Heading]:
    given = (Heading(heading) if isinstance(heading, str) else heading for heading in headings)
    return [Heading(_writable(str(title)), places) for title, places in given]


def _clean_form(value: Any, places: int | None) -> str:
    if isinstance(value, int) and places is not None:
        return scaled_text(value, places)
    if isinstance(value, datetime):
        return value.astimezone(KYIV).isoformat()
    if isinstance(value, Decimal):
        return f"{value:f}"
    return "" if value is None else _writable(str(value))


class _CsvFields(dict[Any, str]):
    """One column's values as CSV fields, each worked out once."""

    def __init__(self, places: int | None = None) -> None:
        self.places = places

    def __missing__(self, value: Any) -> str:
        text = _clean_form(value, self.places)
        if isinstance(value, str):
            if FORMULA_START.match(text):
                text = f"'{text}"
            # Semicolons and tabs too: Ukrainian Excel would start a new cell, perhaps a formula, at them.
            if any(char in text for char in ',;\t"\r\n'):
                text = '"{}"'.format(text.replace('"', '""'))
        if not isinstance(value, Decimal | datetime):  # equal ones may be spelled differently
            self[value] = text
        return text


def csv_chunks(headings: Sequence[Heading | str], rows: Iterable[Sequence[Any]]) -> Iterator[bytes]:
    """The clean form in UTF-8, piece by piece."""
    columns = _headings(headings)
    yield (",".join(_CsvFields()[column.title] for column in columns) + "\n").encode()
    fields, rows = [_CsvFields(column.places).__getitem__ for column in columns], iter(rows)
    while chunk := list(islice(rows, _ROWS_AT_ONCE)):
        texts = [map(field, values) for field, values in zip(fields, zip(*chunk, strict=True), strict=True)]
        yield ("\n".join(map(",".join, zip(*texts, strict=True))) + "\n").encode()


def to_csv(headings: Sequence[Heading | str], rows: Iterable[Sequence[Any]]) -> bytes:
    return b"".join(csv_chunks(headings, rows))


def to_xlsx(*sheets: Sheet, is_public: bool = False, report: Report = unreported) -> bytes:
    """A sheet too long for Excel goes on in another. Only public data may pass through temporary files."""
    from xlsxwriter import Workbook

    file = io.BytesIO()
    with Workbook(file, {"constant_memory" if is_public else "in_memory": True}) as book:
        book.set_properties({"created": datetime(2000, 1, 1, tzinfo=KYIV)})
        style = cache(lambda number_format: book.add_format({"num_format": number_format}))
        title = book.add_format({"bold": True, "bg_color": "#E9EEF5", "bottom": 1, "valign": "top"})
        for sheet in sheets:
            columns, rows = _headings(sheet.headings), list(sheet.rows)
            name = "".join(" " if char in "[]:*?/\\'\n\r\t" else char for char in _writable(str(sheet.name)))[
                :27
            ]
            for part, start in enumerate(range(0, len(rows) or 1, _EXCEL_ROWS - 1), 1):
                page = book.add_worksheet(name if part == 1 else f"{name} {part}")
                _write_page(page, columns, rows[start : start + _EXCEL_ROWS - 1], title, style, report)
    return file.getvalue()


def _number_format(places: int | None) -> str:
    return "General" if not places else "#,##0." + "0" * places


def _write_page(
    page: Any,
    columns: list[Heading],
    rows: list[Sequence[Any]],
    title: Any,
    style: Callable[[str], Any],
    report: Report,
) -> None:
    for at, column in enumerate(columns):
        sample = [len(_clean_form(row[at], column.places)) for row in rows[:: len(rows) // 500 + 1]]
        width = min(max(len(column.title) + 2, 8, *sample), 60) + 3
        page.set_column(at, at, width, style(_number_format(column.places)))
        page.write_string(0, at, column.title, title)
    page.freeze_panes(1, 0)
    page.autofilter(0, 0, len(rows), len(columns) - 1)
    for number, row in enumerate(rows, 1):
        if number % _ROWS_A_REPORT == 0:
            report(number, len(rows))
        for at, (column, value) in enumerate(zip(columns, row, strict=True)):
            if value is None:
                continue
            if isinstance(value, date) and not isinstance(value, datetime):
                page.write_datetime(number, at, value, style("dd.mm.yyyy"))
                continue
            text = _clean_form(value, column.places)
            # Excel has no zones and keeps 15 digits, so instants and longer figures stay text.
            if isinstance(value, int | Decimal) and len(text.lstrip("-").replace(".", "")) <= _EXCEL_DIGITS:
                page.write_number(number, at, float(text))
            elif text.startswith("<r>") and text.endswith("</r>"):
                # XlsxWriter takes such text for ready XML, unless it comes in runs.
                page.write_rich_string(number, at, text[0], text[1], text[2:], style("@"))
            else:
                page.write_string(number, at, text, style("@"))
