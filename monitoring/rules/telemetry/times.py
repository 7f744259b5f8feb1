"""Times as nanoseconds since 1970, from one column or from a date and a time in two."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple

import pyarrow as pa

from core.rules.i18n import _
from core.tables import BadCell, parse_date, parse_instant
from core.tables.cells import Cell, plain, shown
from core.tables.dates import EXCEL_EPOCH
from monitoring.rules.samples import Integers, Mask
from monitoring.rules.telemetry.cells import BadCells, Cells, RawColumn

NANO = 10**9
WALL, INSTANT = pa.timestamp("ns"), pa.timestamp("ns", "UTC")
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
# A time of day is parsed as one on this day.
_ANY_DAY = date(2001, 1, 1)
_DAY_AND_CLOCK = re.compile(r"(.+?)(?:,? |T)(\d\d?:\d\d.*)", re.ASCII | re.IGNORECASE)
_HAS_OFFSET = re.compile(r"(z|utc|gmt|[-+]\d\d(:?\d\d)?)$", re.ASCII | re.IGNORECASE)


class Times(NamedTuple):
    nanoseconds: Integers
    is_wall: Mask | bool
    """A time without an offset is counted as if it were UTC, until its neighbours show which Kyiv time it is."""


def stamps(raw: RawColumn) -> Times:
    if not isinstance(raw, Cells) and not raw.null_count:
        with suppress(pa.ArrowException, BadCells):
            return _typed(raw) if pa.types.is_timestamp(raw.type) else _from_texts(raw)
    return _by_cell(Cells.of(raw), _stamp)


def days(raw: RawColumn) -> Integers:
    return Cells.of(raw).parsed(_midnight)


def clocks(raw: RawColumn) -> Times:
    """From the start of the day."""
    if not isinstance(raw, Cells) and not raw.null_count:
        if pa.types.is_time(raw.type):
            return Times(raw.cast(pa.time64("ns")).view(pa.int64()).to_numpy(), True)
        with suppress(pa.ArrowException):
            return _from_clock_texts(raw)
    return _by_cell(Cells.of(raw), _clock)


def _typed(raw: pa.Array) -> Times:
    if raw.type.unit != "ns":
        raw = raw.cast(pa.timestamp("ns", raw.type.tz))
    return Times(raw.view(pa.int64()).to_numpy(), raw.type.tz is None)


def _from_iso(texts: pa.Array) -> Times:
    return _typed(texts.cast(INSTANT if has_offset(str(texts[0])[11:]) else WALL))


def has_offset(clock: str) -> bool:
    return _HAS_OFFSET.search(clock) is not None


def _from_texts(texts: pa.Array) -> Times:
    """Days are few, so they may have any spelling and still be read quickly."""
    import pyarrow.compute as pc  # slow to load, and unneeded for ISO times in a CSV

    texts = texts.cast(pa.string())
    with suppress(pa.ArrowInvalid):
        _from_iso(texts[:1])  # failing is slow, so one is tried first
        return _from_iso(texts)
    parts = pc.split_pattern(texts, " ", max_splits=1)
    nanoseconds, is_wall = _from_clock_texts(pc.list_element(parts, 1))
    return Times(days(pc.list_element(parts, 0)) + nanoseconds, is_wall)


def _from_clock_texts(texts: pa.Array) -> Times:
    import pyarrow.compute as pc

    texts = texts.cast(pa.string())
    if "," in str(texts[0]):
        texts = pc.replace_substring(texts, ",", ".")
    # Excel writes 9:00:00.
    width = len(str(texts[0]).partition(":")[2]) + len("00:")
    if width < len("00:00"):
        raise pa.ArrowInvalid("a bare number is no time of day")
    return _from_iso(pc.binary_replace_slice(pc.ascii_lpad(texts, width, "0"), 0, 0, "1970-01-01T"))


def _by_cell(cells: Cells, parse: Callable[[Cell], tuple[int, bool]]) -> Times:
    nanoseconds, is_wall = cells.parsed(parse).T
    return Times(nanoseconds, is_wall.astype(bool))


def _nanoseconds(span: timedelta) -> int:
    return span // timedelta(microseconds=1) * 1000


@lru_cache(maxsize=1024)
def _midnight(cell: Cell) -> int:
    return _nanoseconds(parse_date(_filled(cell)) - _EPOCH.date())


def _filled(cell: Cell) -> Cell:
    if cell == "":
        raise BadCell("empty_cell", _("The row has no time."))
    return cell


@lru_cache(maxsize=2**17)
def _clock(cell: Cell) -> tuple[int, bool]:
    if isinstance(cell, float) and 0 <= cell < 1:
        cell = timedelta(milliseconds=round(cell * 86_400_000))
    if isinstance(cell, timedelta):
        return _nanoseconds(cell), True
    text = plain(_filled(cell))
    is_wall = not has_offset(text)
    with suppress(BadCell):
        if ":" in text:
            instant = parse_instant(f"{_ANY_DAY} {text}{'Z' if is_wall else ''}")
            return _nanoseconds(instant - _EPOCH) - _midnight(_ANY_DAY), is_wall
    raise BadCell("not_a_time", _("“%s” is not a time of day. Write it as 09:30:00.") % shown(cell))


def _stamp(cell: Cell) -> tuple[int, bool]:
    if isinstance(cell, float) and 0 < cell < 10**5:
        cell = EXCEL_EPOCH + timedelta(milliseconds=round(cell * 86_400_000))
    if isinstance(cell, datetime) and not cell.tzinfo:
        return _midnight(cell.date()) + _nanoseconds(cell - datetime.combine(cell, time())), True
    if match := _DAY_AND_CLOCK.fullmatch(plain(cell)):
        nanoseconds, is_wall = _clock(match[2])
        return _midnight(match[1]) + nanoseconds, is_wall
    try:
        return _midnight(cell), True  # many programs leave out 00:00:00
    except BadCell as refusal:
        if refusal.code == "empty_cell":
            raise
    return _nanoseconds(parse_instant(cell) - _EPOCH), False
