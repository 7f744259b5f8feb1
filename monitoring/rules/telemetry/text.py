"""Delimited text of any length, cut into blocks of whole lines that threads parse side by side."""

import codecs
import csv
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from itertools import chain, islice
from typing import IO

from core.rules.refusals import BadInput
from core.tables import Layout
from core.tables.files.delimited import HEAD_ROWS
from core.tables.files.grid import Grid
from core.tables.files.source import Source
from core.tables.layout.headers import find_header
from monitoring.rules.telemetry import limits
from monitoring.rules.telemetry.header import find_columns, rank
from monitoring.rules.telemetry.lines import parse_block
from monitoring.rules.telemetry.rows import Rows, RowSource

BLOCK_BYTES = 2 * limits.MB
_HEAD_BYTES = 2**16


def read_text(file: IO[bytes], layout: Layout, *, threads: int) -> RowSource:
    pieces = _as_single_bytes(file)
    start = next(pieces, b"")
    lines = start[:_HEAD_BYTES].splitlines(keepends=True)
    grid = _head(lines[: len(lines) - (len(start) > _HEAD_BYTES)], layout)
    columns, separator = find_columns(grid, layout), grid.separator or ","
    # A quoted header may take several lines.
    top = csv.reader((line.decode("latin-1") for line in lines), delimiter=separator, skipinitialspace=True)
    deque(islice(top, columns.top_rows), maxlen=0)
    blocks = _whole_lines(chain([start[sum(map(len, lines[: top.line_num])) :]], pieces))
    return RowSource(
        columns, _in_order(partial(parse_block, columns=columns, separator=separator), blocks, threads)
    )


def _head(lines: list[bytes], layout: Layout) -> Grid:
    """Trying every separator on every row that may be the header is slow, and it is nearly always the first."""
    score = partial(rank, layout=layout)
    with suppress(BadInput):
        grid = Source(b"".join(lines[:3])).sheets(score)[0]
        if (header := find_header(grid, layout)) and header.is_complete and header.last_row == 0:
            return grid
    return Source(b"".join(lines[: 2 * HEAD_ROWS])).sheets(score)[0]


def _as_single_bytes(file: IO[bytes]) -> Iterator[bytes]:
    """Digits and separators are the same in UTF-8 and Windows-1251, so only UTF-16 is recoded."""
    start = file.read(_HEAD_BYTES + 1)
    pieces = chain([start], iter(partial(file.read, BLOCK_BYTES), b""))
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif start.count(0) > len(start) // 10:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    else:
        return pieces
    return (text.encode() for text in codecs.iterdecode(pieces, encoding, "replace"))


def _whole_lines(pieces: Iterator[bytes]) -> Iterator[bytes]:
    rest, size = b"", 0
    for piece in pieces:
        size += len(piece)
        # A last CR may be half of a CR LF.
        end = piece.rfind(b"\n") + 1 or piece.rfind(b"\r", 0, -1) + 1
        if size > limits.MAX_TEXT_BYTES or len(rest) > _HEAD_BYTES:
            raise limits.too_large()
        if end:
            yield b"".join((rest, memoryview(piece)[:end]))
        rest = piece[end:] if end else rest + piece
    if rest:
        yield rest


def _in_order(parse: Callable[[bytes], Rows], blocks: Iterator[bytes], threads: int) -> Iterator[Rows]:
    """Unlike `Executor.map`, it reads only a few blocks ahead."""
    with ThreadPoolExecutor(threads) as pool:
        running: deque[Future[Rows]] = deque()
        for block in blocks:
            running.append(pool.submit(parse, block))
            if len(running) > 2 * threads:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()
