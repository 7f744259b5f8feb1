"""A day's samples as Parquet, for a file storage. It is ordinary telemetry, which `rezerv monitor` reads too."""

import io

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from core.rules.i18n import _
from core.rules.refusals import BadInput
from monitoring.rules.samples import MISSING, Integers, Samples
from monitoring.rules.telemetry.figures import EXACT, exact_figures

STORED_FORMAT = "rezerv-telemetry/1"
_SCHEMA = pa.schema(
    {"time": pa.timestamp("ms", "UTC"), "frequency_hz": EXACT, "power_mw": EXACT, "setpoint_mw": EXACT},
    metadata={"format": STORED_FORMAT},
)


def to_parquet(samples: Samples) -> bytes:
    columns = [pa.array(samples.second * 1000, _SCHEMA.types[0]), *map(_decimals, samples.columns[1:])]
    content = io.BytesIO()
    pq.write_table(
        pa.table(columns, schema=_SCHEMA),
        content,
        compression="zstd",
        store_decimal_as_integer=True,
        use_dictionary=_SCHEMA.names[1:],
        column_encoding={"time": "DELTA_BINARY_PACKED"},
        write_page_checksum=True,
    )
    return content.getvalue()


def _decimals(values: Integers) -> pa.Array:
    """A 128-bit decimal is its 64-bit value followed by its sign."""
    given = np.packbits(values != MISSING, bitorder="little")
    wide = np.stack([values, values >> 63], axis=1)
    return pa.Array.from_buffers(EXACT, len(values), [pa.py_buffer(given), pa.py_buffer(wide)])


def from_parquet(content: bytes) -> Samples:
    message = _("The stored telemetry is damaged, or is not in the format %s.") % STORED_FORMAT
    try:
        table = pq.ParquetFile(pa.BufferReader(content), page_checksum_verification=True).read(
            use_threads=False
        )
    except (pa.ArrowException, OSError) as error:
        raise BadInput("damaged_telemetry", message) from error
    if (table.schema.metadata or {}).get(b"format") != STORED_FORMAT.encode():
        raise BadInput("damaged_telemetry", message)
    time, *figures = (column.combine_chunks() for column in table.columns)
    return Samples(time.view(pa.int64()).to_numpy() // 1000, *map(exact_figures, figures))
