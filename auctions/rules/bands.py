"""A standing offer's bands: a price and a volume for the same hours of every day of a kind."""

from collections.abc import Iterator, Sequence
from enum import StrEnum
from typing import NamedTuple

from auctions.rules.steps import MAX_PRICE, MAX_STEPS_PER_HOUR, HourNeed, Step
from auctions.rules.wall_clock import CLOCK_HOURS, clock_hour
from core.rules import formats
from core.rules.i18n import _
from core.rules.refusals import Fault
from core.rules.terms import WorkingCalendar
from core.rules.trading_time import TradingHour

MOST_BANDS = 100


class Days(StrEnum):
    ALL = "all"
    WORKING = "working"
    OFF = "off"

    @property
    def label(self) -> str:
        return {Days.ALL: _("All days"), Days.WORKING: _("Working days"), Days.OFF: _("Days off")}[self]


class Band(NamedTuple):
    days: Days
    first_hour: int
    last_hour: int
    """Both are included, and numbered from 1 to 24 by the wall clock."""
    price: int
    volume_mw: int

    def covers(self, hour: int, *, is_working: bool) -> bool:
        return self.first_hour <= hour <= self.last_hour and self.days != (
            Days.OFF if is_working else Days.WORKING
        )

    @property
    def clock(self) -> str:
        return f"{self.first_hour - 1:02d}:00–{self.last_hour:02d}:00"


def steps_for(bands: Sequence[Band], need: Sequence[HourNeed], calendar: WorkingCalendar) -> list[Step]:
    """Tidy, and only for the hours in which the auction buys something."""
    steps = []
    for day, hour, need_mw in need:
        number, is_working = clock_hour(TradingHour(day, hour)), calendar.is_working(day)
        steps += [
            Step(day, hour, band.price, band.volume_mw)
            for band in bands
            if need_mw and band.covers(number, is_working=is_working)
        ]
    return sorted(steps)


def by_hour(bands: Sequence[Band]) -> Iterator[list[Band]]:
    """Those that cover each hour of a working day, and of a day off."""
    for is_working in (True, False):
        for hour in range(1, CLOCK_HOURS + 1):
            yield [band for band in bands if band.covers(hour, is_working=is_working)]


def band_faults(bands: Sequence[Band]) -> list[Fault]:
    """What is wrong whatever the auction. The unit's and the edition's limits are checked on the steps."""
    if not 0 < len(bands) <= MOST_BANDS:
        message = _("Give from 1 to %s rows, each with hours, a price and a volume.") % MOST_BANDS
        return [Fault(code="no_steps", message=message, field="bands")]
    faults = [
        Fault(code=code, message=message, field="bands", row=row)
        for row, band in enumerate(bands, 1)
        for code, message in _problems(band)
    ]
    if (most := max(map(len, by_hour(bands)))) > MAX_STEPS_PER_HOUR:
        message = _("An hour may have %(most)s price steps at most, and this one has %(count)s.")
        message %= {"most": MAX_STEPS_PER_HOUR, "count": most}
        faults.append(Fault(code="too_many_steps", message=message, field="bands"))
    return faults


def _problems(band: Band) -> Iterator[tuple[str, str]]:
    if not 1 <= band.first_hour <= band.last_hour <= CLOCK_HOURS:
        yield "invalid_hour", _("The hours must run forwards within one day. Give a night as two rows.")
    if not 0 <= band.price <= MAX_PRICE:
        yield "invalid_price", _("The price must be from 0 to %s UAH/MW.") % formats.uah(MAX_PRICE)
    if band.volume_mw < 1:
        yield "invalid_volume_mw", _("The volume must be at least 1 MW.")
