"""Release 1.0.0's name for `core.tables.files.workbooks`."""

from core.tables.files.workbooks import is_workbook, read_workbook

__all__ = ["is_workbook", "read_workbook"]
