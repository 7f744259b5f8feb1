"""Telemetry files for the tests."""

import io
from datetime import UTC, datetime, timedelta

import openpyxl

from core.rules.trading_time import KYIV
from monitoring.rules.samples import MISSING, Samples
from monitoring.rules.telemetry import read_telemetry

HEADER = "time,frequency_hz,power_mw,setpoint_mw"
MORNING = "2027-01-15T09:00:00+02:00"


def kyiv_times(count, start=MORNING, step=1):
    first = datetime.fromisoformat(start).astimezone(UTC)
    return [(first + timedelta(seconds=step * n)).astimezone(KYIV) for n in range(count)]


def lines(count=3600, start=MORNING, step=1):
    """A lively signal that is monitored, and in band for 200 MW and 5 %."""
    return [
        f"{time.isoformat()},50.06{n % 7},146.{n % 5},150"
        for n, time in enumerate(kyiv_times(count, start, step))
    ]


def text(rows, header=HEADER):
    return "\n".join([header, *rows, ""])


def workbook(**sheets):
    book, content = openpyxl.Workbook(write_only=True), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


def samples_of(content, **options):
    file = io.BytesIO(content.encode() if isinstance(content, str) else content)
    [telemetry] = read_telemetry(file, **options)
    return Samples.joined(list(telemetry.batches))


def as_rows(samples):
    columns = (
        [None if value == MISSING else value for value in column.tolist()] for column in samples.columns
    )
    return list(zip(*columns, strict=True))
