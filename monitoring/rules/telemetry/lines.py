"""One block of delimited lines. Arrow parses it if it is regular, and `csv` if it isn't."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.csv as arrow_csv

from core.rules.i18n import _
from core.tables import DATE
from core.tables.limits import MAX_FAULTS
from monitoring.rules.telemetry import times
from monitoring.rules.telemetry.figures import NO_READING
from monitoring.rules.telemetry.header import TIME, Columns
from monitoring.rules.telemetry.rows import Rows, parse_rows

_ISO = re.compile(r"\d{4}-\d\d-\d\d[T ](\d\d:\d\d:\d\d(?:\.\d{1,9})?(?:Z|[-+]\d\d:?\d\d)?)", re.ASCII)


def parse_block(block: bytes, *, columns: Columns, separator: str) -> Rows:
    return _by_arrow(block, columns, separator) or _irregular(block, columns, separator)


def _by_arrow(block: bytes, columns: Columns, separator: str) -> Rows | None:
    with suppress(csv.Error):
        first = next(_records(block[:4096], separator), [])
        has_commas = any("," in first[at] for at in columns.positions.values() if at < len(first))
        for mark in ",." if has_commas else ".,":
            with suppress(pa.ArrowException):
                if (rows := _regular(block, first, columns, separator, mark)) and not rows.faults:
                    return rows
    return None


def _records(block: bytes, separator: str) -> Iterator[list[str]]:
    try:
        text = block.decode()
    except UnicodeDecodeError:
        text = block.decode("cp1251", "replace")
    return csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)


def _regular(block: bytes, first: list[str], columns: Columns, separator: str, mark: str) -> Rows | None:
    """Every line is as wide as the first, and every figure is plain and has this decimal mark."""
    positions, width = columns.positions, len(columns.header)
    if len(first) <= max(positions.values()) or _overflows(first, columns, separator):
        return None
    types = {name: pa.string() if name in (DATE.name, TIME.name) else pa.float64() for name in positions}
    if iso := DATE.name not in positions and _ISO.fullmatch(first[positions[TIME.name]]):
        types[TIME.name] = times.INSTANT if times.has_offset(iso[1]) else times.WALL
    named = {at: name for name, at in positions.items()}
    names = [named.get(at, str(at)) for at in range(len(first))]
    types |= dict.fromkeys(names[width:], pa.null())
    table = arrow_csv.read_csv(
        pa.BufferReader(block),
        arrow_csv.ReadOptions(column_names=names, use_threads=False, block_size=len(block) + 1),
        arrow_csv.ParseOptions(delimiter=separator, ignore_empty_lines=False),
        arrow_csv.ConvertOptions(
            column_types=types,
            include_columns=list(types),
            null_values=NO_READING,
            decimal_point=mark,
            strings_can_be_null=True,
        ),
    )
    if table[TIME.name].null_count:
        return None
    raw = {
        name: table[name].chunk(0) if table[name].num_chunks == 1 else table[name].combine_chunks()
        for name in positions
    }
    return parse_rows(raw, columns, range(len(table)), length=len(table), separator=separator)


def _overflows(cells: list[str], columns: Columns, separator: str) -> bool:
    """Between commas, an unquoted decimal comma can push a cell into an empty last column."""
    beyond = cells[len(columns.header) :]
    return any(map(str.strip, beyond)) or (separator == "," and len(cells) > columns.width)


def _irregular(block: bytes, columns: Columns, separator: str) -> Rows:
    kept, offsets, faults, length = [], [], [], 0
    needed, at_time = max(columns.positions.values()) + 1, columns.positions[TIME.name]
    try:
        for length, cells in enumerate(_records(block, separator), 1):
            has_time = len(cells) > at_time and cells[at_time][:1].isdigit()
            if not has_time and columns.is_no_sample(cells):
                continue
            if len(cells) < needed:
                message = _("The row has fewer cells than the header. The file may be cut short.")
                faults.append(columns.fault("short_row", message, length - 1))
            elif len(cells) > len(columns.header) and _overflows(cells, columns, separator):
                message = _(
                    "The row has more cells than the header. Put numbers with a decimal comma in quotes."
                )
                faults.append(columns.fault("extra_cell", message, length - 1))
            else:
                kept.append(cells)
                offsets.append(length - 1)
    except csv.Error:
        message = _("A quotation mark in or above this row is not closed, or has text right after it.")
        faults.append(columns.fault("bad_quotes", message, length))
    if faults:
        return Rows.without_samples(length, faults[: MAX_FAULTS + 1])
    # Often only a line or two was odd, and the rest is regular without them.
    tidy = io.StringIO()
    csv.writer(tidy, delimiter=separator).writerows(cells[:needed] for cells in kept)
    if (rows := _by_arrow(tidy.getvalue().encode(), columns, separator)) and rows.length == len(kept):
        return replace(rows, length=length, offsets=np.array(offsets))
    raw = {
        name: pa.array([cells[at].strip() for cells in kept], pa.string())
        for name, at in columns.positions.items()
    }
    return parse_rows(raw, columns, np.array(offsets), length=length, separator=separator)
