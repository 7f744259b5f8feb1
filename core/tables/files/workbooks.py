"""XLSX, XLS and ODS, opened in a process of their own.

A small file can ask its parser for gigabytes, with a cell in the far corner or with a repeat count, and a
damaged one can crash or hang it. Native code aborts when memory runs out, so the web process never runs it.
"""

import pickle
import subprocess
import sys
from pathlib import Path

from core.rules.i18n import _
from core.rules.refusals import BadInput, TooLarge
from core.tables.files import workbook_process as process
from core.tables.files.grid import Grid, build_grid
from core.tables.limits import MAX_COLUMNS, MB, Limits


def is_workbook(content: bytes) -> bool:
    return content.startswith((process.ZIP, process.COMPOUND_FILE))


def read_workbook(content: bytes, limits: Limits) -> list[Grid]:
    bounds = (limits.unpacked_bytes, limits.rows, MAX_COLUMNS, limits.cells)
    command = [sys.executable, "-P", str(Path(process.__file__)), *map(str, bounds)]
    try:
        done = subprocess.run(
            command, input=content, capture_output=True, check=False, timeout=60 + 10 * len(content) / MB
        )
    except subprocess.TimeoutExpired:
        raise _damaged() from None
    if done.returncode == process.UNPACKS_TOO_LARGE:
        message = _("The workbook unpacks to more than the limit of %s MB.")
        raise TooLarge("unpacked_too_large", message % (limits.unpacked_bytes // MB))
    if done.returncode == process.SPREADS_TOO_FAR or b"memory allocation" in done.stderr:
        raise limits.table_too_large()
    if done.returncode == 1:  # Python itself failed to start or import: our fault, not the file's
        raise RuntimeError(done.stderr.decode(errors="replace"))
    if done.returncode:
        raise _damaged()
    grids = []
    for name, hidden, rows, merged in pickle.loads(done.stdout):
        grid = build_grid(rows, limits, sheet=name)
        grid.hidden, grid.merged = hidden, merged
        grids.append(grid)
    return grids


def _damaged() -> BadInput:
    message = _("The file is damaged, protected by a password, or not an XLSX, XLS or ODS workbook.")
    return BadInput("damaged_workbook", message)
