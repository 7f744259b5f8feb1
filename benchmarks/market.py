"""The reference market: 744 hours, 60 units of 20 providers, 5 steps an hour, 41 price levels."""

from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from pathlib import Path

import numpy as np

from auctions.rules.clearing import Book, Column
from auctions.rules.steps import HourNeed
from core.rules.trading_time import trading_hours
from core.tables import Heading, csv_chunks, to_csv

HOURS = trading_hours(date(2027, 1, 1), date(2027, 1, 31))
UNITS, UNITS_PER_PROVIDER, STEPS = 60, 3, 5
PRICES = np.arange(2000_00, 4000_01, 50_00)
FIRST_OFFER_AT = datetime(2026, 12, 28, 8, tzinfo=UTC)


@dataclass(frozen=True)
class Market:
    need_mw: Column
    book: Book
    """By unit, then hour, then step. Its times are seconds from FIRST_OFFER_AT."""
    unit: Column

    @property
    def need(self) -> list[HourNeed]:
        return [HourNeed(*hour, mw) for hour, mw in zip(HOURS, self.need_mw.tolist(), strict=True)]

    def write(self, folder: Path) -> tuple[Path, Path]:
        """The files of need and offers for `rezerv clear`."""
        need, offers = folder / "need.csv", folder / "offers.csv"
        need.write_bytes(to_csv(HourNeed._fields, self.need))
        book = self.book
        times = {
            time: (FIRST_OFFER_AT + timedelta(seconds=time)).isoformat() for time in set(book.time.tolist())
        }
        columns = (book.provider, self.unit, book.time, book.slot, book.price, book.volume_mw)
        rows = (
            (f"P{provider}", f"U{unit}", times[time], *HOURS[slot], price, volume_mw)
            for provider, unit, time, slot, price, volume_mw in zip(
                *(c.tolist() for c in columns), strict=True
            )
        )
        headings = ("provider", "unit", "submitted_at", "date", "hour", Heading("price", 2), "volume_mw")
        with offers.open("wb") as file:
            file.writelines(csv_chunks(headings, rows))
        return need, offers


def reference_market(*, units: int = UNITS, seed: int = 2003) -> Market:
    """Each hour needs 30 to 70 % of what is offered, so nearly all end in a tie."""
    chance = np.random.default_rng(seed)
    unit, slot, _step = np.indices((units, len(HOURS), STEPS)).reshape(3, -1)
    levels = chance.permuted(np.tile(PRICES, (units * len(HOURS), 1)), axis=1)[:, :STEPS]
    volume_mw = chance.integers(5, 51, len(unit))
    book = Book(
        slot=slot,
        price=np.sort(levels).ravel(),
        volume_mw=volume_mw,
        provider=unit // UNITS_PER_PROVIDER,
        time=chance.permutation(units)[unit],
    )
    need_mw = np.bincount(slot, volume_mw) * chance.uniform(0.3, 0.7, len(HOURS))
    return Market(need_mw.astype(np.int64), book, unit)
