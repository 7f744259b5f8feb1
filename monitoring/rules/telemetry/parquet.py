"""Parquet of any length, a batch at a time."""

from collections.abc import Iterator
from dataclasses import replace
from typing import IO

import pyarrow as pa
import pyarrow.parquet as pq

from core.tables import UPLOAD_LIMITS, Layout
from core.tables.files.grid import build_grid
from monitoring.rules.telemetry import limits
from monitoring.rules.telemetry.header import Columns, find_columns
from monitoring.rules.telemetry.rows import Rows, RowSource, parse_rows

BATCH_ROWS = 2**16


def read_parquet(file: IO[bytes], layout: Layout) -> RowSource:
    parquet = pq.ParquetFile(file, buffer_size=limits.MB, pre_buffer=False, page_checksum_verification=True)
    if parquet.metadata.num_rows > limits.MAX_ROWS:
        raise limits.too_large()
    columns = replace(
        find_columns(build_grid([parquet.schema_arrow.names], UPLOAD_LIMITS), layout), top_rows=0
    )
    return RowSource(columns, _runs(parquet, columns))


def _runs(parquet: pq.ParquetFile, columns: Columns) -> Iterator[Rows]:
    titles = {name: parquet.schema_arrow.names[at] for name, at in columns.positions.items()}
    for batch in parquet.iter_batches(BATCH_ROWS, columns=list(titles.values()), use_threads=False):
        raw = {name: _plain(batch[title]) for name, title in titles.items()}
        yield parse_rows(raw, columns, range(len(batch)), length=len(batch))


def _plain(column: pa.Array) -> pa.Array:
    return column.dictionary_decode() if pa.types.is_dictionary(column.type) else column
