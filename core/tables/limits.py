"""How large a table may be. Every limit is far above real use."""

from dataclasses import dataclass

from core.rules import formats
from core.rules.i18n import _
from core.rules.refusals import TooLarge

MB = 2**20
MAX_COLUMNS = 1_000
MAX_CELL_LENGTH = 2_000
MAX_FAULTS = 100


@dataclass(frozen=True, kw_only=True)
class Limits:
    file_bytes: int
    unpacked_bytes: int
    rows: int
    cells: int
    different_cells: int | None = None
    """Equal cells are kept once, so this is what bounds the memory that a table takes."""

    def check_file(self, size: int) -> None:
        if size > self.file_bytes:
            message = _("The file is larger than the limit of %s MB.")
            raise TooLarge("file_too_large", message % (self.file_bytes // MB))

    def check_shape(self, rows: int, columns: int) -> None:
        if rows > self.rows or columns > MAX_COLUMNS or rows * columns > self.cells:
            raise self.table_too_large()

    def check_variety(self, different_cells: int) -> None:
        if self.different_cells and different_cells > self.different_cells:
            message = _("The table is over the limit of %s different values.")
            raise TooLarge("table_too_large", message % formats.number(self.different_cells))

    def table_too_large(self) -> TooLarge:
        message = _(
            "The table is over the limit of %(rows)s rows, %(columns)s columns or %(cells)s cells. "
            "Look for stray cells far below it or to its right."
        )
        sizes = {"rows": self.rows, "columns": MAX_COLUMNS, "cells": self.cells}
        return TooLarge("table_too_large", message % {name: formats.number(n) for name, n in sizes.items()})


UPLOAD_LIMITS = Limits(
    file_bytes=20 * MB, unpacked_bytes=100 * MB, rows=500_000, cells=5_000_000, different_cells=500_000
)
COMMAND_LIMITS = Limits(file_bytes=1024 * MB, unpacked_bytes=1024 * MB, rows=5_000_000, cells=60_000_000)
