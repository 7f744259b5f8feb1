"""A unit's day, from its rows and files to the plain values that the rules take. It loads pyarrow."""

from collections.abc import Mapping
from datetime import date, datetime, timedelta
from fractions import Fraction

from core.rules.trading_time import DAY, TradingHour, day_end, day_start, days_from, kyiv_date, trading_hours
from monitoring.days.marking import REACH
from monitoring.days.models import Activation, UnitDay
from monitoring.policy.models import CheckPolicy
from monitoring.rules.constants import LEAD_IN_SECONDS
from monitoring.rules.evidence import Evidence, Piece
from monitoring.rules.findings import BidKind, Service
from monitoring.rules.manual import Bid, CheckSettings, Plan
from monitoring.rules.samples import Samples, second_of
from monitoring.telemetry.models import Recording
from monitoring.telemetry.selectors import in_force
from monitoring.telemetry.stored import samples_of
from monitoring.units.models import Block, Rating, ReserveUnit


class Gathered:
    """`unit` comes from `units_in_full`. `instead` has days of blocks to try in place of the stored ones."""

    def __init__(
        self, unit: ReserveUnit, day: date, instead: Mapping[tuple[Block | None, date], Samples] | None = None
    ) -> None:
        self.unit, self.day, self.instead = unit, day, instead or {}
        self.recordings: list[Recording] = []
        """Each that was read."""
        start, end = day_start(day), day_end(day)
        near = list(Activation.objects.filter(unit=unit, ends_at__gte=start - REACH, starts_at__lt=end + DAY))
        self.commands = [each for each in near if start <= each.starts_at < end]
        lead_in = start - timedelta(seconds=LEAD_IN_SECONDS)
        since = min([lead_in, *(each.starts_at - REACH for each in self.commands)])
        until = max([end, *(each.ends_at for each in self.commands)])
        rated = [(block, rating) for block in unit.blocks.all() if (rating := block.rating_on(day))]
        self.evidence = Evidence(
            day=day,
            pieces=[self._piece(block, rating, since, until) for block, rating in rated],
            frequency=self._samples(None, lead_in, end),
            plan=Plan(self._schedule() if self.commands else {}, [_bid(each) for each in near]),
            commands=[(Service(each.service), _bid(each)) for each in self.commands],
            settings=self._settings(sum(rating.nominal for _block, rating in rated))
            if self.commands
            else None,
        )

    def _piece(self, block: Block, rating: Rating, since: datetime, until: datetime) -> Piece:
        return Piece(
            code=block.code,
            equipment={
                hour.hour: block.equipment_in(hour, rating) for hour in trading_hours(self.day, self.day)
            },
            carries_fcr=rating.duty == Rating.Duty.FCR,
            step=rating.step,
            samples=self._samples(block, since, until),
        )

    def _samples(self, block: Block | None, since: datetime, until: datetime) -> Samples:
        parts = []
        for day in days_from(kyiv_date(since), kyiv_date(until - timedelta.resolution)):
            if (samples := self.instead.get((block, day))) is None:
                needed = [
                    each for each in in_force(block, day) if each.last_at >= since and each.first_at < until
                ]
                for recording in needed:
                    recording.block = block
                samples = samples_of(needed)
                self.recordings += reversed(needed)
            parts.append(samples.during(range(second_of(since), second_of(until))))
        return Samples.joined(parts)

    def _schedule(self) -> dict[TradingHour, int]:
        days = UnitDay.objects.filter(unit=self.unit, date__range=(self.day - DAY, self.day + DAY))
        return {
            TradingHour(day, int(hour)): watts
            for day, plan in days.values_list("date", "plan")
            for hour, watts in plan.items()
        }

    def _settings(self, nominal: int) -> CheckSettings | None:
        if (policy := CheckPolicy.on(self.day)) is None:
            return None
        return CheckSettings(
            first_after_seconds=policy.first_after_seconds,
            every_seconds=policy.every_seconds,
            averaging_seconds=policy.averaging_seconds,
            tolerance=nominal * Fraction(policy.tolerance_percent) // 100,
        )


def _bid(row: Activation) -> Bid:
    return Bid(
        kind=BidKind(row.bid),
        power=row.power,
        starts_at=row.starts_at,
        ends_at=row.ends_at,
        cancelled_at=row.cancelled_at,
    )
