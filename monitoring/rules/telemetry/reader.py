"""From a file to its samples, by what the file is and not by its name."""

import gzip
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date, datetime
from typing import IO, cast

import pyarrow as pa

from core.rules.i18n import _
from core.rules.refusals import BadInput
from core.tables import Layout
from core.tables.files.workbooks import is_workbook
from monitoring.rules.doubts import Doubts
from monitoring.rules.samples import Samples
from monitoring.rules.telemetry.header import FREQUENCY_RECORD, POWER_RECORD, TELEMETRY
from monitoring.rules.telemetry.limits import WORKBOOK_LIMITS
from monitoring.rules.telemetry.rows import RowSource
from monitoring.rules.telemetry.text import read_text
from monitoring.rules.telemetry.timeline import Timeline
from monitoring.rules.telemetry.workbook import read_sheets

_GZIP, _PARQUET = b"\x1f\x8b", b"PAR1"


@dataclass(frozen=True)
class Telemetry:
    sheet: str | None
    batches: Iterator[Samples]
    doubts: Doubts
    """Whole once the batches are read."""


def read_telemetry(
    file: IO[bytes],
    *,
    days: tuple[date, date] | None = None,
    after: datetime | None = None,
    frequency_only: bool = False,
    carries_fcr: bool = True,
    threads: int = 1,
) -> list[Telemetry]:
    """One for each block. The file must be seekable, and stay open while the batches are read.

    `days` are the first and the last that the file is for. `after` is the last time of the batch that this
    one continues: it tells the repeated autumn hour, and nothing may be earlier. Equipment that carries no FCR
    needs only its power.
    """
    layout = FREQUENCY_RECORD if frequency_only else TELEMETRY if carries_fcr else POWER_RECORD
    with _naming_damage():
        sources = _sources(file, layout, threads)
    found = []
    for source in sources:
        doubts = Doubts()
        for note in source.columns.notes:
            doubts.add(note)
        timeline = Timeline(source.columns, doubts, days=days, after=after)
        found.append(Telemetry(source.columns.sheet, _batches(timeline, source), doubts))
    return found


def _sources(file: IO[bytes], layout: Layout, threads: int) -> list[RowSource]:
    start = file.read(4096)
    file.seek(0)
    if start.startswith(_PARQUET):
        from monitoring.rules.telemetry.parquet import read_parquet  # slow to load

        return [read_parquet(file, layout)]
    if is_workbook(start):
        return read_sheets(file.read(WORKBOOK_LIMITS.file_bytes + 1), layout)
    if start.startswith(_GZIP):
        file = cast(IO[bytes], gzip.GzipFile(fileobj=file, mode="rb"))
    return [read_text(file, layout, threads=threads)]


def _batches(timeline: Timeline, source: RowSource) -> Iterator[Samples]:
    with _naming_damage():
        yield from timeline.samples(source.runs)


@contextmanager
def _naming_damage() -> Iterator[None]:
    try:
        yield
    except (OSError, EOFError, zlib.error, pa.ArrowException) as error:
        raise BadInput("damaged_telemetry", _("The file is damaged or cut short.")) from error
