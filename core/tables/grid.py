"""Release 1.0.0's name for `core.tables.files.grid`."""

from core.tables.files.grid import (
    EMPTY,
    Grid,
    Indices,
    Mask,
    build_grid,
    cell_too_long,
    column_letters,
    distinct,
)

__all__ = ["EMPTY", "Grid", "Indices", "Mask", "build_grid", "cell_too_long", "column_letters", "distinct"]
