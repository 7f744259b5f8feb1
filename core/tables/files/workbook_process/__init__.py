"""The program that `workbooks` runs: a workbook on standard input, its sheets pickled on standard output.

It runs as a top-level package and imports nothing of the project, and the rest late, so that it starts in a
moment. That is why its imports are relative.
"""

import os
import pickle
import sys
from collections.abc import Iterator
from typing import Any

from .sheets import DAMAGED, SPREADS_TOO_FAR, Budget, Sheet, limit_memory

ZIP = b"PK\x03\x04"
COMPOUND_FILE = b"\xd0\xcf\x11\xe0"


def _sheets(content: bytes, max_unpacked: int, budget: Budget) -> Iterator[Sheet]:
    if content.startswith(ZIP):
        from .zipped import zipped_sheets

        return zipped_sheets(content, max_unpacked, budget)
    limit_memory(len(content))
    if content.startswith(COMPOUND_FILE):
        from .xls import xls_sheets

        return xls_sheets(content, budget)
    from .markup import markup_sheets

    return markup_sheets(content, budget)


def _share_cells(rows: list[list[Any]]) -> None:
    """Make equal cells one object, every number a float, and TRUE text, since Python takes it for 1."""
    known: dict[Any, Any] = {}
    for row in rows:
        row[:] = [
            str(cell).upper()
            if type(cell) is bool
            else known.setdefault(cell, float(cell) if type(cell) is int else cell)
            for cell in row
        ]


def main(max_unpacked: int, *shape: int) -> None:
    os.environ["RUST_BACKTRACE"] = "0"  # printing one needs memory, and can hang without it
    try:
        sheets = list(_sheets(sys.stdin.buffer.read(), max_unpacked, Budget(*shape)))
        for sheet in sheets:
            _share_cells(sheet.rows)
        pickle.dump([vars(sheet) for sheet in sheets], sys.stdout.buffer)
    except (SystemExit, ImportError):
        raise
    except MemoryError:
        sys.exit(SPREADS_TOO_FAR)
    except BaseException as error:  # a Rust panic is not an Exception
        sys.exit(SPREADS_TOO_FAR if "limit exceeded" in str(error).lower() else DAMAGED)
