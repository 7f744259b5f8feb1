"""`rezerv monitor` from file to verdicts, start-up included, beside its baselines."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import polars as pl

from benchmarks.clearing import METER, Cost, Ratio
from benchmarks.figures import Figure, at_most, times
from monitoring.rules.samples import day_seconds

FIRST_DATE = date(2027, 1, 1)
RUNS = 5

BARE_CSV = """
import csv, sys
with open(sys.argv[1], newline="") as file:
    for row in csv.reader(file):
        pass
"""
# It is spared gaps, other spellings and every check, and its floats misjudge seconds at the band's edge.
PLAIN_POLARS = """
import sys
import polars as pl
f, power, setpoint = pl.col("frequency_hz"), pl.col("power_mw"), pl.col("setpoint_mw")
deviation = (pl.when(f.is_between(45, 55)).then(f) - 50).clip(-0.2, 0.2)
expected = -(deviation - deviation.clip(-0.01, 0.01)) * 200 * 100 / (50 * 5)
lower = setpoint + expected.rolling_min(31, min_samples=1) - 2
upper = setpoint + expected.rolling_max(31, min_samples=1) + 2
in_band, missing = pl.col("in_band"), pl.col("missing")
verdict = (
    pl.when(pl.col("far") & (in_band >= 2160)).then(pl.lit("provided"))
    .when(pl.col("far") & (in_band + missing < 2160)).then(pl.lit("not_provided"))
    .when(~pl.col("far") & (pl.col("good") >= 2160)).then(pl.lit("not_monitored"))
    .otherwise(pl.lit("no_data"))
)
hours = (
    pl.scan_csv(sys.argv[1])
    .select(
        hour=pl.col("time").str.to_datetime("%Y-%m-%dT%H:%M:%S%:z").dt.truncate("1h"),
        inside=pl.when(deviation.is_not_null()).then(power.is_between(lower, upper)),
        deviation=deviation,
    )
    .group_by("hour")
    .agg(
        in_band=pl.col("inside").sum(),
        missing=3600 - pl.col("inside").count(),
        good=pl.col("deviation").count(),
        far=pl.col("deviation").abs().max() > 0.05,
    )
    .sort("hour")
    .select("hour", in_band, missing, verdict=verdict)
)
sys.stdout.write(hours.collect().write_csv())
"""


def monitor() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        file = write_telemetry(Path(folder, "telemetry.csv"), days=31)
        commands = [_command(file), ["-c", PLAIN_POLARS, str(file)], ["-c", BARE_CSV, str(file)]]
        # In turns, so that a busy spell slows all three.
        rounds = [[_cost(command, Path(folder)) for command in commands] for _ in range(RUNS)]
        ours, polars, bare = (min(cost.seconds for cost in costs) for costs in zip(*rounds, strict=True))
        work = "`rezerv monitor`, a unit's month"
        yield times(work, Ratio(ours, polars), "plain Polars in floats", most=1)
        yield times(work, Ratio(ours, bare), "bare `csv.reader`", most=1)
        yield at_most(f"{work}: memory", max(costs[0].megabytes for costs in rounds), 400, "MB")
        year = _cost(_command(write_telemetry(file, days=365)), Path(folder))
        yield at_most("`rezerv monitor`, a unit's year: memory", year.megabytes, 400, "MB")


def write_telemetry(path: Path, *, days: int) -> Path:
    """A unit of 200 MW and 5 % that follows 5 s late, badly in some hours, and loses one reading in 1,000."""
    rng, memory = np.random.default_rng(1), np.exp(-np.arange(300) / 60)
    with path.open("wb") as file:
        for day in range(days):
            span = day_seconds(FIRST_DATE + timedelta(day))
            deviation = np.convolve(rng.normal(0, 0.004, len(span) + len(memory) - 1), memory, "valid").round(
                3
            )
            setpoint, noise = rng.choice([100.0, 130.0, 150.0], 25), rng.choice([0.3, 1, 4], 25)
            hour = np.arange(len(span)) // 3600
            response = -80 * np.roll(deviation - deviation.clip(-0.01, 0.01), 5)
            power = setpoint[hour] + response + rng.normal(0, noise[hour])
            power[rng.random(len(span)) < 0.001] = np.nan
            time = pl.from_epoch(pl.Series(np.arange(span.start, span.stop))).dt.convert_time_zone(
                "Europe/Kyiv"
            )
            columns = {
                "time": time,
                "frequency_hz": 50 + deviation,
                "power_mw": power,
                "setpoint_mw": setpoint[hour],
            }
            pl.DataFrame(columns, nan_to_null=True).write_csv(
                file, include_header=not day, float_precision=3, datetime_format="%Y-%m-%dT%H:%M:%S%:z"
            )
    return path


def _command(file: Path) -> list[str]:
    return ["-m", "config.cli", "monitor", str(file), "--nominal-mw", "200", "--droop", "5"]


def _cost(arguments: list[str], folder: Path) -> Cost:
    command = [sys.executable, "-c", METER, str(folder / "output.csv"), sys.executable, *arguments]
    return Cost(*map(float, subprocess.run(command, capture_output=True, check=True).stdout.split()))
