"""Whether mFRR and replacement reserve were provided (annex 6, 8 and 12).

Clause 12.5 is the text's. We haven't seen 12.1–12.4, so when checks fall and what they allow is a reconstruction.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from core.rules.i18n import _
from core.rules.refusals import BadInput
from core.rules.trading_time import TradingHour
from monitoring.rules.constants import SECONDS_PER_HOUR, constants_on
from monitoring.rules.doubts import fault_at, time_text
from monitoring.rules.findings import BidKind, Verdict, weightiest
from monitoring.rules.samples import MISSING, Integers, Samples, instant_of, second_of


@dataclass(frozen=True, kw_only=True)
class Bid:
    """An activated one."""

    kind: BidKind
    power: int
    """Watts; negative downwards."""
    starts_at: datetime
    ends_at: datetime
    cancelled_at: datetime | None = None

    @property
    def seconds(self) -> range:
        """Those in which it counts."""
        return range(second_of(self.starts_at), second_of(self.cancelled_at or self.ends_at))


@dataclass(frozen=True, kw_only=True)
class CheckSettings:
    """The operator's."""

    first_after_seconds: int
    every_seconds: int
    averaging_seconds: int
    """The mean is over so many before the check. With readings for under half of them, there is no data."""
    tolerance: int
    """Watts, either way."""

    def __post_init__(self) -> None:
        if (
            min(self.every_seconds, self.averaging_seconds) < 1
            or min(self.first_after_seconds, self.tolerance) < 0
        ):
            raise BadInput(
                "invalid_settings",
                _("The checks' interval and averaging time must be above 0, and nothing negative."),
            )


@dataclass(frozen=True)
class Plan:
    schedule: Mapping[TradingHour, int]
    """Watts, without bids."""
    bids: Sequence[Bid]

    def __post_init__(self) -> None:
        message = _("The bid from %s must end after it starts, and can be cancelled only in between.")
        wrong = [
            bid.seconds
            for bid in self.bids
            if not bid.seconds.start < bid.seconds.stop <= second_of(bid.ends_at)
        ]
        if faults := [fault_at(span.start, "invalid_bid", message % time_text(span.start)) for span in wrong]:
            raise BadInput("invalid_bids", _("The commands can't be checked."), faults=faults)

    def power_at(self, second: int) -> int:
        if (hour := TradingHour.containing(instant_of(second))) not in self.schedule:
            fault = fault_at(second, "missing_hour", _("The planned power is missing."))
            raise BadInput("no_plan", _("The commands can't be checked."), faults=[fault])
        return self.schedule[hour] + sum(bid.power for bid in self.bids if second in bid.seconds)

    def each_second(self, seconds: range) -> Integers:
        """The plan changes only with the hour and at a bid's ends."""
        edges = {edge for bid in self.bids for edge in (bid.seconds.start, bid.seconds.stop)}
        starts = [
            second
            for second in seconds
            if second == seconds.start or second % SECONDS_PER_HOUR == 0 or second in edges
        ]
        return np.repeat([self.power_at(second) for second in starts], np.diff([*starts, seconds.stop]))

    def where_known(self, seconds: range) -> Integers:
        """For each second, and missing in an hour without a schedule."""
        hours = range(seconds.start - seconds.start % SECONDS_PER_HOUR, seconds.stop, SECONDS_PER_HOUR)
        parts = (range(max(at, seconds.start), min(at + SECONDS_PER_HOUR, seconds.stop)) for at in hours)
        return np.concatenate(
            [
                self.each_second(part)
                if TradingHour.containing(instant_of(part.start)) in self.schedule
                else np.full(len(part), MISSING)
                for part in parts
            ]
        )

    def changes(self) -> Iterator[tuple[int, BidKind]]:
        """Those of 12.5: a cancellation, or an activation while another bid is active."""
        for bid in self.bids:
            if any(bid.seconds.start - 1 in other.seconds for other in self.bids):
                yield bid.seconds.start, bid.kind
            if bid.cancelled_at:
                yield bid.seconds.stop, bid.kind


class Check(NamedTuple):
    """Power is watts."""

    at: datetime
    hour: TradingHour
    """Reading: the one in which its command began (8)."""
    planned: int
    mean: Fraction | None
    verdict: Verdict
    passed_between: tuple[int, int] | None = None
    """The planned power before and after a change, where only 12.5 lets it pass."""

    @property
    def mean_watts(self) -> int | None:
        return None if self.mean is None else round(self.mean)


def run_checks(
    plan: Plan, samples: Samples, settings: CheckSettings, *, step: int = 1, only: Bid | None = None
) -> list[Check]:
    """A command's checks fall until its ordered end, so they also show whether a cancellation was followed."""
    checks, changes = [], list(plan.changes())
    for bid in [only] if only else plan.bids:
        hour, first = TradingHour.containing(bid.starts_at), bid.seconds.start + settings.first_after_seconds
        grace = constants_on(hour.date).grace_seconds
        for second in range(first, second_of(bid.ends_at), settings.every_seconds):
            planned, mean = _means(plan, samples, range(second - settings.averaging_seconds, second), step)
            verdict = Verdict.NO_DATA if mean is None else Verdict.PROVIDED
            check = Check(instant_of(second), hour, round(planned), mean, verdict)
            if mean is not None and abs(mean - planned) > settings.tolerance:
                moves = (
                    (plan.power_at(at - 1), plan.power_at(at))
                    for at, kind in changes
                    if 0 <= second - at <= grace[kind]
                )
                move = next((move for move in moves if min(move) <= mean <= max(move)), None)
                check = (
                    check._replace(passed_between=move)
                    if move
                    else check._replace(verdict=Verdict.NOT_PROVIDED)
                )
            checks.append(check)
    return checks


def _means(plan: Plan, samples: Samples, seconds: range, step: int) -> tuple[Fraction, Fraction | None]:
    """Of the plan and of the power, over the same seconds, so that a unit that keeps to a changing plan passes."""
    planned, power = plan.each_second(seconds), samples.each_second(seconds, step).power
    is_given = power != MISSING
    if 2 * np.count_nonzero(is_given) < len(seconds):
        return _mean(planned), None
    return _mean(planned[is_given]), _mean(power[is_given])


def _mean(watts: Integers) -> Fraction:
    return Fraction(sum(watts.tolist()), len(watts))


def hour_verdicts(checks: Sequence[Check]) -> dict[TradingHour, Verdict]:
    """An hour is provided if all its checks pass. One without checks isn't listed, and isn't monitored."""
    verdicts = defaultdict(list)
    for check in checks:
        verdicts[check.hour].append(check.verdict)
    return {hour: weightiest(each) for hour, each in sorted(verdicts.items())}
