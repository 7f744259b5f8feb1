"""One piece of equipment's day: the unit of work. It needs its own samples and the last minute of the day before."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

import numpy as np

from core.rules.i18n import _
from core.rules.refusals import BadInput
from core.rules.trading_time import TradingHour
from monitoring.rules.band import Band, band_over, is_good
from monitoring.rules.constants import LEAD_IN_SECONDS, LONGEST_STEP, SECONDS_PER_HOUR
from monitoring.rules.doubts import Doubts, fault_at, time_text
from monitoring.rules.equipment import Equipment
from monitoring.rules.plausibility import doubts_about, refuse_wrong_units
from monitoring.rules.samples import Mask, Samples, by_day, day_seconds, second_of
from monitoring.rules.verdicts import JudgedHour, judge_hours

FREQUENCY_TOLERANCE = 10_000
"""µHz by which a provider's frequency may differ from the operator's without a warning."""


def hour_seconds(hour: TradingHour) -> range:
    return range(second_of(hour.starts_at), second_of(hour.starts_at) + SECONDS_PER_HOUR)


def _with_lead_in(day: date) -> range:
    return range(day_seconds(day).start - LEAD_IN_SECONDS, day_seconds(day).stop)


@dataclass(frozen=True)
class Day:
    trading_date: date
    samples: Samples
    """With the lead-in."""
    step: int = 1

    @classmethod
    def of(cls, day: date, parts: Iterable[Samples], *, step: int = 1) -> "Day":
        """From any samples of that day and the one before. Of two for one second, the first listed counts."""
        if not 1 <= step <= LONGEST_STEP:
            raise BadInput("invalid_step", _("Give a step of 1 to %s seconds.") % LONGEST_STEP)
        return cls(day, Samples.joined([part.during(_with_lead_in(day)) for part in parts]), step)

    @property
    def own(self) -> Samples:
        return self.samples.during(day_seconds(self.trading_date))

    def check(self, equipment: Equipment, doubts: Doubts) -> None:
        if len(own := self.own):
            refuse_wrong_units(own, equipment)
            for fault, count in doubts_about(own, equipment, step=self.step):
                doubts.add(fault, count)

    def with_frequency(self, record: "Day", doubts: Doubts) -> "Day":
        """The operator's frequency counts in each second in which it is good."""
        if len(places := np.flatnonzero(self.differs_from(record))):
            second = day_seconds(self.trading_date)[places[0]]
            message = _("The frequency at %s is over 0.01 Hz from the operator's, which counts.")
            doubts.add(fault_at(second, "other_frequency", message % time_text(second)), len(places))
        own, theirs = self._each_second, record._each_second.frequency
        return Day(
            self.trading_date, replace(own, frequency=np.where(is_good(theirs), theirs, own.frequency))
        )

    def differs_from(self, record: "Day") -> Mask:
        """For each second of the day, whether both have a good frequency and the two disagree."""
        own, theirs = (each._each_second.frequency[LEAD_IN_SECONDS:] for each in (self, record))
        return is_good(own) & is_good(theirs) & (np.abs(own - theirs) > FREQUENCY_TOLERANCE)

    @cached_property
    def _each_second(self) -> Samples:
        return self.samples.each_second(_with_lead_in(self.trading_date), self.step)

    def band(self, equipment: Equipment, hour: TradingHour | None = None) -> Band:
        seconds = hour_seconds(hour) if hour else day_seconds(self.trading_date)
        return band_over(seconds, self.samples, equipment, step=self.step)

    def judge(self, equipment: Equipment, hour: TradingHour | None = None) -> list[JudgedHour]:
        """Every hour, or one: an operator's order can change the equipment's settings within a day."""
        return judge_hours(self.band(equipment, hour))


def days_of(batches: Iterable[Samples], *, step: int = 1) -> Iterator[Day]:
    """Holds two days at a time, however long the telemetry is."""
    before = Samples.none()
    for day, samples in by_day(batches):
        yield Day.of(day, [before, samples], step=step)
        before = samples
