"""Frequency and power as whole millionths, rounded half away from zero."""

from collections.abc import Callable
from fractions import Fraction

import numpy as np
import pyarrow as pa

from core.rules.amounts import round_half_up
from core.tables import Column
from core.tables.cells import Cell, Habits, plain
from monitoring.rules.constants import MICRO
from monitoring.rules.samples import MISSING, Integers
from monitoring.rules.telemetry.cells import Cells, RawColumn

EXACT = pa.decimal128(18, 6)
NO_READING = ("", "-", "NaN", "nan", "NAN")
# Anything larger is as wrong as this is, and its millionths are still whole in a float.
_LARGEST = 10**9


def figures(raw: RawColumn, column: Column, habits: Callable[[], Habits]) -> Integers:
    if not isinstance(raw, Cells):
        if raw.type == EXACT:
            return exact_figures(raw)
        if pa.types.is_float32(raw.type) or pa.types.is_decimal(raw.type):
            # Through its shortest decimal, or a 32-bit 50.05 would be 50.049999.
            raw = raw.cast(pa.string()).cast(pa.float64())
        if pa.types.is_float64(raw.type) or pa.types.is_integer(raw.type):
            values = raw.to_numpy(zero_copy_only=False).astype(np.float64, copy=False)
            if not np.isinf(values).any():
                return _from_floats(values)
    cells, known = Cells.of(raw), habits()
    known.enter_column(cells.distinct)

    def parse(cell: Cell) -> int:
        if plain(cell) in NO_READING:
            return MISSING
        return round_half_up(Fraction(min(max(column.parse(cell, known), -_LARGEST), _LARGEST)) * MICRO)

    return cells.parsed(parse)


def exact_figures(decimals: pa.Array) -> Integers:
    values = np.frombuffer(decimals.buffers()[1], np.int64)[2 * decimals.offset :: 2][: len(decimals)]
    if decimals.null_count:
        return np.where(decimals.is_valid().to_numpy(zero_copy_only=False), values, MISSING)
    return values.copy()


def _from_floats(values: np.ndarray) -> Integers:
    """Exact for figures of up to 15 digits, each of which has a float of its own."""
    values = np.clip(values, -_LARGEST, _LARGEST)
    scaled = values * MICRO
    whole = np.rint(scaled)
    scaled -= whole
    if (np.abs(scaled, out=scaled) > 0.25).any():
        # The product may have crossed a half. A division gives the half's own float, and floats keep their order.
        size = np.abs(values)
        below = np.floor(size * MICRO)
        whole = np.copysign(below + (size >= (below + 0.5) / MICRO), values)
    return np.fmax(whole, MISSING, out=whole).astype(np.int64)
