"""Reading telemetry in bounded memory: CSV, gzipped CSV, Parquet, and workbooks with a sheet for each block.

    for telemetry in read_telemetry(file):
        for day in days_of(telemetry.batches):
            ...
        show(telemetry.doubts)

A reader for each kind of file gives `Rows`, and one `Timeline` makes `Samples` of them. A refusal can come with
any batch, so keep nothing until the last is read.
"""

from monitoring.rules.telemetry.reader import Telemetry, read_telemetry

__all__ = ["Telemetry", "read_telemetry"]
