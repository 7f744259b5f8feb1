"""rezerv clear: the platform's clearing on two files."""

import os
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

# Clearing has no use for linear algebra, whose threads only slow numpy's import.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np

from auctions.rules.clearing import Book, Column, clear
from auctions.rules.steps import HourNeed
from auctions.rules.tables import CURRENCY, RESULT_COLUMNS, RESULT_HEADINGS, STEP_COLUMNS, read_need
from config.cli.files import read_file
from core.rules.refusals import Fault, Refusal, TooLarge
from core.tables import (
    COMMAND_LIMITS,
    DATE,
    HOUR,
    PRICE,
    PROVIDER,
    SUBMITTED_AT,
    UNIT,
    VOLUME_MW,
    Layout,
    Table,
    csv_chunks,
    read_table,
    unreadable,
)
from core.tables.faults import FEW, first_few
from core.tables.limits import MAX_FAULTS
from core.tables.texts import appearance

OFFERS = Layout((PROVIDER, UNIT, SUBMITTED_AT, DATE, HOUR, PRICE, VOLUME_MW, CURRENCY), repeated=STEP_COLUMNS)
_HOUR_SPAN = 26


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--need", type=Path, required=True, metavar="FILE", help="a table of date, hour and volume_mw"
    )
    parser.add_argument(
        "--offers",
        type=Path,
        required=True,
        metavar="FILE",
        help="a table of provider, unit, submitted_at, date, hour, price and volume_mw",
    )


def run(arguments: Namespace) -> int:
    with suppress(MemoryError):
        return _run(arguments)
    # Here, where the failed run's memory is free again.
    raise TooLarge("out_of_memory", "There is not enough memory to clear these tables.")


def _run(arguments: Namespace) -> int:
    with _reading(arguments.need) as warn:
        need = read_need(_content(arguments.need), warn=warn, limits=COMMAND_LIMITS)
    with _reading(arguments.offers) as warn:
        offers = read_table(_content(arguments.offers), OFFERS, limits=COMMAND_LIMITS)
        book = _book(offers, need)
        for note in [*offers.notes, *offers.questions, *_shared_units(offers)]:
            warn(note)
    accepted = clear(np.array([hour.volume_mw for hour in need], dtype=np.int64), book)
    columns = [offers.values[name].as_list() for name in RESULT_COLUMNS[:-1]]
    sys.stdout.buffer.writelines(csv_chunks(RESULT_HEADINGS, zip(*columns, accepted.tolist(), strict=True)))
    sys.stdout.buffer.flush()
    return 0


def _content(path: Path) -> bytes:
    return read_file(path, max_bytes=COMMAND_LIMITS.file_bytes)


@contextmanager
def _reading(path: Path) -> Iterator[Callable[[Fault], None]]:
    """Name the file in its refusal and its notes."""
    try:
        yield lambda note: print(f"rezerv clear: note: {path}: {note}", file=sys.stderr)
    except Refusal as refusal:
        if str(path) not in refusal.message:
            refusal.message = f"{path}: {refusal.message}"
        raise


def _book(offers: Table, need: list[HourNeed]) -> Book:
    slot = _slots(offers, need)
    message = "The need doesn't list hour {} of {}."
    days, hours = offers.values["date"], offers.values["hour"]
    faults = [
        offers.fault(record, "hour_not_needed", message.format(hours.at(record), days.at(record)), "hour")
        for record in first_few(slot < 0)
    ]
    if len(faults) > FEW and not {hour.date for hour in need} & set(days.parsed):
        message = f"The offers are for {min(days.parsed)} to {max(days.parsed)}, and the need lists none of those days."
        faults = [offers.grid.fault("hour_not_needed", message)]
    if faults := faults + list(_lookalike_providers(offers)):
        raise unreadable(faults)
    times = offers.values["submitted_at"]
    rank = {instant: place for place, instant in enumerate(sorted(times.parsed))}
    return Book(
        slot=slot,
        price=offers.values["price"].as_numbers(),
        volume_mw=offers.values["volume_mw"].as_numbers(),
        provider=offers.values["provider"].as_groups(),
        time=times.as_numbers(rank.__getitem__),
    )


def _slots(offers: Table, need: list[HourNeed]) -> Column:
    """Each offer's place in the need, or -1."""
    day_place = {day: place for place, day in enumerate({hour.date for hour in need})}
    slots = np.full((len(day_place) + 1, _HOUR_SPAN), -1, dtype=np.int64)
    for slot, hour in enumerate(need):
        slots[day_place[hour.date], hour.hour] = slot
    days = offers.values["date"].as_numbers(lambda day: day_place.get(day, -1))
    return slots[days, offers.values["hour"].as_numbers()]


def _lookalike_providers(offers: Table) -> Iterator[Fault]:
    """Ties are shared by provider, so it matters whether two names that look the same are one."""
    providers = offers.values["provider"]
    spellings: dict[str, str] = {}
    for place, name in enumerate(providers.parsed):
        if (first := spellings.setdefault(appearance(name), name)) != name:
            message = (
                f"“{name}” looks like “{first}” but has other letters or spaces. Spell one provider one way."
            )
            yield offers.fault(
                int(np.argmax(providers.index == place)), "ambiguous_provider", message, "provider"
            )


def _shared_units(offers: Table) -> Iterator[Fault]:
    """Two providers may each have a "Block 1". But if one provider is spelled two ways, its ties are split wrongly."""
    units, providers = offers.values["unit"], offers.values["provider"]
    unit, provider = units.as_groups(), providers.as_groups()
    first = np.full(len(units.parsed), len(offers))
    np.minimum.at(first, unit, np.arange(len(offers)))
    others = np.flatnonzero(provider != provider[first[unit]])
    message = "Unit “{}” stands under both “{}” and “{}”, which are cleared as two providers."
    for record in sorted(others[np.unique(unit[others], return_index=True)[1]].tolist())[:MAX_FAULTS]:
        names = units.at(record), providers.at(first[unit[record]]), providers.at(record)
        yield offers.fault(record, "shared_unit", message.format(*names), "provider")
