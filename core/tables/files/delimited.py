"""CSV, TSV and pasted cells, in the encodings that Ukrainian Windows writes."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice

import numpy as np

from core.rules.i18n import _
from core.rules.refusals import BadInput, Fault
from core.tables.faults import unreadable
from core.tables.files.grid import Grid, build_grid, cell_too_long
from core.tables.limits import MAX_COLUMNS, Limits

SEPARATORS = "\t;,|"
HEAD_ROWS = 50

# A spreadsheet runs text that starts so. Our CSV puts an apostrophe before it, and reading takes that off.
FORMULA_START = re.compile(r"[' ]*[=+\-@\t\r]")

_LONGEST_LINE = 2**18
# Stands for a cell that two stray quotation marks have made of the rows between them. No text decodes to it.
_SWALLOWED_ROWS = "\ud800"
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_ONLY_LATIN, _ONLY_CYRILLIC = "[bdfgjlmnqrstuvwz]", "[бвгджзийклмнптфцчшщъыьэюя]"
# Any bytes decode as Windows-1251. These signs show that they were written in something else: letters that
# neither Ukrainian nor Russian has, accents read as Cyrillic inside a Latin word, or damaged UTF-8.
_NOT_WINDOWS_1251 = re.compile(
    r"[ЂЃѓЉЊЌЋЏђљњќћџЎўЈјЅѕ¤¦¬±µ¶†‡‰]|(?:[РС][°-»ЂЃ‚]){2}"
    rf"|{_ONLY_LATIN}{_ONLY_CYRILLIC}|{_ONLY_CYRILLIC}{_ONLY_LATIN}"
)
_UTF8_CYRILLIC = re.compile(rb"(?:[\xd0\xd1][\x80-\xbf]){3}")


def read_delimited(
    content: bytes, limits: Limits, score: Callable[[Grid], tuple[bool, int]], *, head_cells: int = 0
) -> Grid:
    """Split the text by the separator under which `score` finds the best header.

    With `head_cells`, only about so many are read.
    """
    encoding = _encoding(content)
    if encoding in ("utf-8", "utf-8-sig", "cp1251"):
        content = _without_empty_tail(content)
    _check_lines(content, limits)

    def lines() -> Iterator[str]:
        return io.TextIOWrapper(io.BytesIO(content), encoding, newline="")

    def head(separator: str) -> Grid:
        rows: list[list[str]] = []
        with suppress(csv.Error):
            reader = csv.reader(lines(), delimiter=separator, skipinitialspace=True)
            rows.extend(row[:MAX_COLUMNS] for row in islice(reader, HEAD_ROWS))
        return build_grid(([cell[:200] for cell in row] for row in rows), limits)

    try:
        heads = {separator: head(separator) for separator in SEPARATORS}
        separator = max(heads, key=lambda each: (score(heads[each]), heads[each].ids.shape[1]))
        width = heads[separator].ids.shape[1]
        most_rows = head_cells // width + 2 * HEAD_ROWS if head_cells else None
        return _split(lines(), separator, width, encoding, limits, most_rows)
    except UnicodeError:
        raise _unknown_encoding() from None


def _split(
    lines: Iterator[str], separator: str, width: int, encoding: str, limits: Limits, most_rows: int | None
) -> Grid:
    def prepare(text: str) -> str:
        if encoding == "cp1251" and _NOT_WINDOWS_1251.search(text):
            raise _unknown_encoding()
        if ("\n" in text or "\r" in text) and text.count(separator) >= max(width - 1, 2):
            return _SWALLOWED_ROWS
        return text[1:] if text[:1] == "'" and FORMULA_START.match(text) else text

    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    try:
        grid = build_grid(islice(reader, most_rows), limits, prepare=prepare)
    except csv.Error as error:
        if "field limit" in str(error):
            raise cell_too_long(Fault(code="cell_too_long", message="", row=reader.line_num)) from None
        raise _bad_quotes(reader.line_num) from None
    if _SWALLOWED_ROWS in grid.cells:
        raise _bad_quotes(int(np.argwhere(grid.ids == grid.cells.index(_SWALLOWED_ROWS))[0][0]) + 1)
    grid.separator = separator
    return grid


def _without_empty_tail(content: bytes) -> bytes:
    """Excel saves a million rows of separators when a whole column was once formatted."""
    filler = f"{SEPARATORS} \r\n".encode()
    if content[-_LONGEST_LINE:].strip(filler):
        return content
    return content[: content.find(b"\n", len(content.rstrip(filler))) + 1 or None]


def _check_lines(content: bytes, limits: Limits) -> None:
    """Refuse too many or too long lines before any memory is spent on them."""
    limits.check_shape(content.count(b"\n") - 1, 1)
    for start in range(0, len(content) - _LONGEST_LINE, _LONGEST_LINE):
        if all(content.find(end, start, start + _LONGEST_LINE) < 0 for end in (b"\n", b"\r")):
            raise limits.table_too_large()


def _encoding(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:4096]
    if head.count(0) > len(head) // 10:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        content.isascii() or content.decode()
    except UnicodeDecodeError:
        return "utf-8" if _UTF8_CYRILLIC.search(content) else "cp1251"
    return "utf-8"


def _unknown_encoding() -> BadInput:
    message = _(
        "The file is damaged, or is not text in UTF-8, UTF-16 or Windows-1251. "
        "Save it as XLSX or as CSV UTF-8."
    )
    return BadInput("unknown_encoding", message)


def _bad_quotes(row: int) -> BadInput:
    message = _("A quotation mark in or above this row is not closed, or has text right after it.")
    return unreadable([Fault(code="bad_quotes", message=message, row=row)])
