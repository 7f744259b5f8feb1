"""XLSX, XLS, ODS, and the XML and HTML that pass for XLS, opened in a process of their own.

A small file can ask its parser for gigabytes, with a cell in the far corner or with a repeat count, and a
damaged one can crash or hang it. Native code aborts when memory runs out, so the web process never runs it.
"""

import codecs
import os
import pickle
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

from core.rules.i18n import _
from core.rules.refusals import BadInput, TooLarge
from core.tables.files.grid import Grid, build_grid
from core.tables.files.workbook_process import COMPOUND_FILE, ZIP
from core.tables.files.workbook_process.sheets import SPREADS_TOO_FAR, UNPACKS_TOO_LARGE
from core.tables.limits import MAX_COLUMNS, MB, Limits

_MARKUP = re.compile(rb"(?:\xef\xbb\xbf)?\s*<[?!a-zA-Z]")
_MARKED_UP_CELL = re.compile(rb"<(?:t[dh]|(?:\w+:)?Worksheet)[\s>]", re.IGNORECASE)


def is_workbook(content: bytes) -> bool:
    start = content[:MB]
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        start = start.decode("utf-16", "ignore").encode()
    return content.startswith((ZIP, COMPOUND_FILE)) or bool(
        _MARKUP.match(start) and _MARKED_UP_CELL.search(start)
    )


def read_workbook(content: bytes, limits: Limits, *, head_cells: int = 0) -> list[Grid]:
    """With `head_cells`, only about so many of each sheet."""
    bounds = (limits.unpacked_bytes, limits.rows, MAX_COLUMNS, limits.cells, head_cells)
    command = [sys.executable, "-P", "-m", "workbook_process", *map(str, bounds)]
    paths = os.pathsep.join(filter(None, [str(Path(__file__).parent), os.environ.get("PYTHONPATH")]))
    try:
        done = subprocess.run(
            command,
            input=content,
            capture_output=True,
            check=False,
            timeout=60 + 10 * len(content) / MB,
            env=os.environ | {"PYTHONPATH": paths},
        )
    except subprocess.TimeoutExpired:
        raise _damaged() from None
    if done.returncode == UNPACKS_TOO_LARGE:
        message = _("The workbook unpacks to more than the limit of %s MB.")
        raise TooLarge("unpacked_too_large", message % (limits.unpacked_bytes // MB))
    if done.returncode == SPREADS_TOO_FAR or b"memory allocation" in done.stderr:
        raise limits.table_too_large()
    if done.returncode == 1:  # Python itself failed to start or import: our fault, not the file's
        raise RuntimeError(done.stderr.decode(errors="replace"))
    if done.returncode:
        raise _damaged()
    return [_grid(limits, **sheet) for sheet in pickle.loads(done.stdout)]


def _grid(limits: Limits, *, name: str | None, rows: list[list[Any]], **looks: Any) -> Grid:
    return replace(build_grid(rows, limits, sheet=name), **looks)


def _damaged() -> BadInput:
    message = _("The file is damaged, protected by a password, or not an XLSX, XLS or ODS workbook.")
    return BadInput("damaged_workbook", message)
