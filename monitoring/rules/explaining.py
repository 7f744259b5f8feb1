"""One block's hour, for someone who wants to know why."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from functools import cached_property
from math import floor
from typing import NamedTuple

from core.rules.i18n import _
from core.rules.refusals import Fault
from core.rules.trading_time import TradingHour
from core.tables import Heading, to_csv
from monitoring.rules.band import Band, band_over
from monitoring.rules.chart import hour_svg
from monitoring.rules.constants import SECONDS_PER_HOUR, constants_on
from monitoring.rules.days import hour_seconds
from monitoring.rules.drawing import runs_of
from monitoring.rules.equipment import Equipment
from monitoring.rules.evidence import JudgedPiece
from monitoring.rules.response import shown_response
from monitoring.rules.samples import MISSING, instant_of
from monitoring.rules.verdicts import JudgedHour

LONGEST_SPELLS = 5
_FIGURES = ("frequency_hz", "power_mw", "setpoint_mw", "lower_mw", "upper_mw")


class Spell(NamedTuple):
    """Seconds on end outside the band."""

    starts_at: datetime
    seconds: int


class Shown(NamedTuple):
    droop: Decimal
    delay: int
    fit: Decimal


@dataclass(frozen=True)
class BlockHour:
    judged: JudgedPiece
    hour: TradingHour

    @property
    def code(self) -> str:
        return self.judged.piece.code

    @property
    def equipment(self) -> Equipment:
        return self.judged.piece.equipment[self.hour.hour]

    @property
    def dead_band(self) -> int:
        return self.equipment.dead_band_under(constants_on(self.hour.date))

    @property
    def placed(self) -> int:
        return floor(self.equipment.placed_reserve(constants_on(self.hour.date)))

    @property
    def counts(self) -> JudgedHour:
        return self.judged.hours[self.hour.hour - 1]

    @property
    def outside(self) -> int:
        return SECONDS_PER_HOUR - self.counts.in_band - self.counts.missing

    @property
    def other_frequency(self) -> int:
        return self.judged.other_frequency[self.hour.hour - 1]

    @property
    def doubts(self) -> list[Fault]:
        """Those of its whole day."""
        return self.judged.doubts

    @cached_property
    def band(self) -> Band:
        return self.judged.day.band(self.equipment, self.hour)

    @property
    def has_readings(self) -> bool:
        return bool(self.band.has_frequency.any() or (self.band.samples.power != MISSING).any())

    @cached_property
    def shown(self) -> Shown | None:
        found = shown_response(self.judged.day, self.hour, self.equipment)
        return found and Shown(round(Decimal(found.droop), 2), found.delay, round(Decimal(found.fit), 2))

    @cached_property
    def spells(self) -> list[Spell]:
        """The longest first."""
        runs = sorted(runs_of(self.band.is_complete & ~self.band.is_inside), key=lambda run: run[0] - run[1])
        first = hour_seconds(self.hour).start
        return [Spell(instant_of(first + start), stop - start) for start, stop in runs[:LONGEST_SPELLS]]

    def svg(self, zoom: range) -> str:
        return hour_svg(self.band, name=f"{_('Block')} {self.code}", zoom=zoom)

    def csv(self) -> bytes:
        """With the window's seconds before the hour, so that `rezerv monitor` gives the same verdict from it."""
        headings: list[Heading | str] = ["time", *(Heading(name, 6) for name in _FIGURES), "state"]
        return to_csv(headings, self._rows())

    def _rows(self) -> Iterator[tuple]:
        own, day = hour_seconds(self.hour), self.judged.day
        seconds = range(own.start - constants_on(self.hour.date).window_seconds, own.stop)
        band = band_over(seconds, day.samples, self.equipment, step=day.step)
        columns = (*band.samples.columns, band.lower, band.upper, band.is_complete, band.is_inside)
        for second, *figures, lower, upper, is_complete, is_inside in zip(
            *(each.tolist() for each in columns), strict=True
        ):
            state = "in_band" if is_inside else "outside" if is_complete else "missing"
            edges = (lower, upper) if is_complete else (None, None)
            readings = (None if value == MISSING else value for value in figures)
            yield instant_of(second), *readings, *edges, state if second in own else "hour_before"
