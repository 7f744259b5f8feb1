"""rezerv monitor: judge FCR telemetry hour by hour, as the platform's rules do."""

import os
import shutil
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterator
from contextlib import ExitStack
from datetime import date
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, Any

# Nothing here has a use for linear algebra's threads, which only slow numpy's import.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from config.cli.numbers import number_between
from core.rules.refusals import BadInput, Refusal
from core.rules.trading_time import TradingHour, no_such_hour
from core.tables import Codes, csv_chunks, parse_date
from monitoring.rules import equipment as bounds
from monitoring.rules.chart import hour_svg
from monitoring.rules.constants import LONGEST_STEP, MICRO
from monitoring.rules.doubts import Doubts
from monitoring.rules.equipment import Equipment
from monitoring.rules.findings import Verdict
from monitoring.rules.judging import Judged, judge_telemetry
from monitoring.rules.samples import Samples
from monitoring.rules.telemetry import Telemetry, read_telemetry
from monitoring.rules.verdicts import unit_verdict

THREADS = min(os.cpu_count() or 1, 4)


def add_arguments(parser: ArgumentParser) -> None:
    add, power = parser.add_argument, number_between("0.000001", bounds.LARGEST_NOMINAL_MW)
    add(
        "file",
        type=Path,
        metavar="FILE",
        help="time, frequency_hz, power_mw and setpoint_mw, as CSV (gzipped too), Parquet or XLSX",
    )
    add("--nominal-mw", type=power, required=True, metavar="N", help="the equipment's nominal power")
    add(
        "--droop",
        type=number_between(bounds.LEAST_DROOP, bounds.LARGEST_DROOP),
        required=True,
        metavar="PERCENT",
    )
    add(
        "--dead-band", type=number_between(0, bounds.LARGEST_DEAD_BAND_HZ), metavar="HZ", help="default: 0.01"
    )
    add(
        "--step",
        type=int,
        choices=range(1, LONGEST_STEP + 1),
        default=1,
        metavar="SECONDS",
        help="how long each sample holds, up to 10",
    )
    add("--date", type=_day, metavar="DATE", help="the day that the file is for; another is refused")
    add("--last-date", type=_day, metavar="DATE", help="with --date, the last of several days")
    add("--sheet", metavar="NAME", help="judge one block of a workbook")
    add(
        "--allotted-mw",
        type=power,
        metavar="N",
        help="the reserve that the schedule allots; with less placed, every hour fails",
    )
    add(
        "--frequency",
        type=Path,
        metavar="FILE",
        help="the operator's record of time and frequency_hz, which then counts",
    )
    add("--estimate", action="store_true", help="add the droop and delay that each hour showed")
    add("--draw", nargs=3, metavar=("DATE", "HOUR", "FILE.svg"), help="draw an hour")


def run(arguments: Namespace) -> int:
    dead_band = None if arguments.dead_band is None else int(arguments.dead_band * MICRO)
    equipment = Equipment(
        nominal=int(arguments.nominal_mw * MICRO), droop=arguments.droop, dead_band=dead_band
    )
    days, drawn = _days(arguments), _hour_to_draw(arguments)
    with ExitStack() as files:
        blocks = read_telemetry(_opened(arguments.file, files), days=days, threads=THREADS)
        blocks = _chosen(blocks, arguments.sheet)
        if drawn and len(blocks) > 1:
            raise BadInput("several_sheets", "Choose the block to draw with --sheet.")
        doubts = {f"{block.sheet}: " if len(blocks) > 1 else "": block.doubts for block in blocks}
        judged = {
            block.sheet: judge_telemetry(
                block,
                equipment,
                step=arguments.step,
                days=days,
                record=arguments.frequency and _record(arguments.frequency, files, doubts),
                estimate=arguments.estimate,
                keep=drawn,
            )
            for block in blocks
        }
    if drawn:
        _draw(judged[blocks[0].sheet], blocks[0].sheet, Path(arguments.draw[2]))
    rows = list(_rows(judged, equipment, arguments))
    sys.stdout.buffer.writelines(csv_chunks(list(rows[0]), (list(row.values()) for row in rows)))
    sys.stdout.buffer.flush()
    for source, found in doubts.items():
        for doubt in found:
            print(f"rezerv monitor: warning: {source}{doubt}", file=sys.stderr)
    return 0


def _day(text: str) -> date:
    try:
        return parse_date(text)
    except BadInput as refusal:
        raise ArgumentTypeError(refusal.message) from None


def _days(arguments: Namespace) -> tuple[date, date] | None:
    first, last = arguments.date, arguments.last_date or arguments.date
    if last and not (first and first <= last):
        raise BadInput("invalid_days", "--last-date needs a --date that is not later.")
    return (first, last) if first else None


def _hour_to_draw(arguments: Namespace) -> TradingHour | None:
    if not arguments.draw:
        return None
    day, number, target = arguments.draw
    hour = TradingHour(parse_date(day), int(number) if number.isdecimal() else 0)
    if not hour.exists:
        raise BadInput("no_such_hour", no_such_hour(hour.date))
    if not target.lower().endswith(".svg"):
        raise BadInput("not_svg", f"The picture is SVG, so end its name with .svg: {target}")
    return hour


def _opened(path: Path, files: ExitStack) -> IO[bytes]:
    try:
        file: IO[bytes] = files.enter_context(path.open("rb"))
        if not file.seekable():
            pipe, file = file, files.enter_context(TemporaryFile())  # noqa: SIM115 - the stack closes it
            shutil.copyfileobj(pipe, file)
            file.seek(0)
    except OSError as error:
        raise BadInput("unreadable_file", f"Can't read {path}: {error.strerror}.") from error
    return file


def _chosen(blocks: list[Telemetry], sheet: str | None) -> list[Telemetry]:
    if sheet is None:
        return blocks
    if blocks[0].sheet is None:
        raise BadInput("no_sheets", "Only a workbook has sheets.")
    name = Codes(block.sheet or "" for block in blocks)(sheet)
    return [block for block in blocks if block.sheet == name]


def _record(path: Path, files: ExitStack, doubts: dict[str, Doubts]) -> Iterator[Samples]:
    """Its faults and warnings name it, or they would be taken for the telemetry's."""
    file = _opened(path, files)
    try:
        record, *others = read_telemetry(file, frequency_only=True)
        if others:
            raise BadInput("several_sheets", "Keep the frequency record on one sheet.")
        doubts[f"{path}: "] = record.doubts
        yield from record.batches
    except Refusal as refusal:
        refusal.message = f"{path}: {refusal.message}"
        raise


def _draw(judged: Judged, sheet: str | None, target: Path) -> None:
    if judged.kept is None:
        raise BadInput("no_such_hour", "The telemetry doesn't reach the hour to draw.")
    try:
        target.write_text(hour_svg(judged.kept, name=sheet or ""), encoding="utf-8")
    except OSError as error:
        raise BadInput("unwritable_file", f"Can't write {target}: {error.strerror}.") from error


def _rows(
    blocks: dict[str | None, Judged], equipment: Equipment, arguments: Namespace
) -> Iterator[dict[str, Any]]:
    allotted = int((arguments.allotted_mw or 0) * MICRO)
    verdicts = [{each.hour: each.verdict for each in judged.hours} for judged in blocks.values()]
    for sheet, judged in blocks.items():
        for hour, in_band, missing, verdict in judged.hours:
            pieces = [(equipment, piece.get(hour, Verdict.NO_DATA)) for piece in verdicts]
            of_unit = unit_verdict(hour, pieces, allotted=allotted)
            row = {
                "date": hour.date,
                "hour": hour.hour,
                "in_band_s": in_band,
                "missing_s": missing,
                "verdict": of_unit,
            }
            if len(blocks) > 1:
                row |= {"verdict": verdict, "block": sheet, "unit_verdict": of_unit}
            if arguments.estimate:
                shown = judged.responses[hour]
                row |= {
                    "shown_droop": shown and round(Decimal(shown.droop), 2),
                    "shown_delay_s": shown and shown.delay,
                    "fit": shown and round(Decimal(shown.fit), 2),
                }
            yield row
