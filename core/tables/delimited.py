"""Release 1.0.0's name for `core.tables.files.delimited`."""

from core.tables.files.delimited import FORMULA_START, HEAD_ROWS, SEPARATORS, read_delimited

__all__ = ["FORMULA_START", "HEAD_ROWS", "SEPARATORS", "read_delimited"]
