"""A file or pasted text, told by its content and opened once, however often it is read."""

import re
from collections.abc import Callable

from core.rules.i18n import _
from core.rules.refusals import BadInput
from core.tables.files.delimited import read_delimited
from core.tables.files.grid import Grid
from core.tables.files.workbooks import is_workbook, read_workbook
from core.tables.limits import UPLOAD_LIMITS, Limits

Score = Callable[[Grid], tuple[bool, int]]

# PDF, PNG, JPEG, HTML, XML and JSON.
_OTHER_FORMAT = re.compile(rb'%PDF|\x89PNG|\xff\xd8|(?:\xef\xbb\xbf)?\s*(?:<[?!a-zA-Z]|\[?\s?\{\s*")')
_LARGE_BYTES = 2**19
_HEAD_CELLS = 20_000


class Source:
    def __init__(self, content: bytes | str, *, limits: Limits = UPLOAD_LIMITS) -> None:
        limits.check_file(len(content))
        self.content = content.encode("utf-8-sig", "replace") if isinstance(content, str) else content
        self.limits = limits
        self._sheets: dict[int, list[Grid]] = {}

    @property
    def is_large(self) -> bool:
        """Then its first rows are worth a look before memory is spent on the rest."""
        return len(self.content) > _LARGE_BYTES

    def sheets(self, score: Score, *, first_rows_only: bool = False) -> list[Grid]:
        """Those that aren't empty. Text is split by the separator under which `score` is highest."""
        head_cells = _HEAD_CELLS if first_rows_only and self.is_large else 0
        if is_workbook(self.content):
            if head_cells not in self._sheets:
                self._sheets[head_cells] = read_workbook(self.content, self.limits, head_cells=head_cells)
            grids = [grid.copy() for grid in self._sheets[head_cells]]
        elif _OTHER_FORMAT.match(self.content):
            raise BadInput("not_a_table", _("This is not a table. Save it as XLSX, XLS, ODS or CSV."))
        else:
            grids = [read_delimited(self.content, self.limits, score, head_cells=head_cells)]
        if filled := [grid for grid in grids if grid.ids.any()]:
            return filled
        raise BadInput("empty_table", _("The table is empty."))
