"""Release 1.0.0's name for `core.tables.files.workbook_process`."""

from core.tables.files.workbook_process import COMPOUND_FILE, ZIP, main
from core.tables.files.workbook_process.sheets import (
    DAMAGED,
    SPREADS_TOO_FAR,
    UNPACKS_TOO_LARGE,
    Range,
    Sheet,
)

__all__ = [
    "COMPOUND_FILE",
    "DAMAGED",
    "SPREADS_TOO_FAR",
    "UNPACKS_TOO_LARGE",
    "ZIP",
    "Range",
    "Sheet",
    "main",
]
