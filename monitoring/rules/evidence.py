"""A unit's day: all that its verdicts rest on, and the verdicts."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from math import floor
from typing import NamedTuple

import numpy as np

from core.rules.refusals import BadInput, Fault
from core.rules.trading_time import TradingHour, trading_hours
from monitoring.rules.constants import SECONDS_PER_HOUR, constants_on
from monitoring.rules.days import Day
from monitoring.rules.doubts import Doubts
from monitoring.rules.equipment import Equipment
from monitoring.rules.findings import Cause, Finding, Service, Verdict, weightiest
from monitoring.rules.manual import Bid, Check, CheckSettings, Plan, run_checks
from monitoring.rules.samples import MISSING, Mask, Samples, day_seconds
from monitoring.rules.verdicts import JudgedHour


@dataclass(frozen=True, kw_only=True)
class Piece:
    code: str
    equipment: Mapping[int, Equipment]
    """By the hour's number, since an order can change the dead band within a day."""
    carries_fcr: bool
    step: int
    samples: Samples
    """Of the day, and of as much around it as the band and the checks reach."""


class JudgedPiece(NamedTuple):
    piece: Piece
    day: Day
    """With the operator's frequency where there is one."""
    doubts: list[Fault]
    is_implausible: bool
    other_frequency: list[int]
    hours: list[JudgedHour]
    """Empty unless it carries FCR."""


class CheckedCommand(NamedTuple):
    service: Service
    bid: Bid
    checks: list[Check]
    cause: Cause | None = None
    """Why it can't be checked."""

    @property
    def hour(self) -> TradingHour:
        return TradingHour.containing(self.bid.starts_at)

    @property
    def verdict(self) -> Verdict:
        if self.cause:
            return Verdict.NO_DATA
        return weightiest([Verdict.NOT_MONITORED, *(check.verdict for check in self.checks)])


def per_hour(mask: Mask) -> list[int]:
    return mask.reshape(-1, SECONDS_PER_HOUR).sum(axis=1).tolist()


@dataclass(frozen=True, kw_only=True)
class Evidence:
    day: date
    pieces: Sequence[Piece]
    frequency: Samples
    """The operator's record."""
    plan: Plan
    commands: Sequence[tuple[Service, Bid]]
    """Those of the plan's bids that begin on this day."""
    settings: CheckSettings | None

    @cached_property
    def judged(self) -> list[JudgedPiece]:
        record = Day.of(self.day, [self.frequency])
        return [self._judge(piece, record) for piece in self.pieces]

    def _judge(self, piece: Piece, record: Day) -> JudgedPiece:
        day, doubts = Day.of(self.day, [piece.samples], step=piece.step), Doubts()
        refused: Sequence[Fault] = ()
        try:
            day.check(piece.equipment[1], doubts)
        except BadInput as refusal:  # Its nominal power was changed after the telemetry was taken in.
            refused = refusal.faults
        differing, hours = [0] * len(piece.equipment), []
        if piece.carries_fcr:
            if len(record.samples):
                differing, day = per_hour(day.differs_from(record)), day.with_frequency(record, doubts)
            under = {equipment: day.judge(equipment) for equipment in set(piece.equipment.values())}
            hours = [under[equipment][number - 1] for number, equipment in piece.equipment.items()]
        return JudgedPiece(piece, day, [*refused, *doubts], bool(refused), differing, hours)

    @cached_property
    def checked(self) -> list[CheckedCommand]:
        return [self._check(service, bid) for service, bid in self.commands]

    def _check(self, service: Service, bid: Bid) -> CheckedCommand:
        if self.settings is None:
            return CheckedCommand(service, bid, [], Cause.NO_SETTINGS)
        if any(each.is_implausible for each in self.judged):
            return CheckedCommand(service, bid, [], Cause.WRONG_UNIT)
        power = self.power(
            range(bid.seconds.start - self.settings.averaging_seconds, int(bid.ends_at.timestamp()))
        )
        try:
            return CheckedCommand(service, bid, run_checks(self.plan, power, self.settings, only=bid))
        except BadInput:
            return CheckedCommand(service, bid, [], Cause.NO_PLAN)

    def power(self, seconds: range) -> Samples:
        """The unit's is the sum of its blocks', in each second in which all of them have one."""
        if not self.pieces:
            return Samples.none().each_second(seconds)
        powers = np.stack([piece.samples.each_second(seconds, piece.step).power for piece in self.pieces])
        is_missing, nothing = (powers == MISSING).any(axis=0), np.full(len(seconds), MISSING)
        total = np.where(is_missing, MISSING, np.where(is_missing, 0, powers).sum(axis=0))
        return Samples(np.arange(seconds.start, seconds.stop), nothing, total, nothing)

    def findings(self) -> dict[Service, dict[int, Finding]]:
        """By the hour's number. A manual reserve has none in an hour without a command."""
        found = {Service.FCR: {hour.hour: self._fcr(hour.hour) for hour in trading_hours(self.day, self.day)}}
        together = defaultdict(list)
        for command in self.checked:
            together[command.service, command.hour.hour].append(command)
        for (service, number), commands in together.items():
            verdict = weightiest(each.verdict for each in commands)
            cause = next((each.cause for each in commands if each.cause and each.verdict is verdict), None)
            found.setdefault(service, {})[number] = Finding(verdict, cause)
        return found

    def _fcr(self, number: int) -> Finding:
        if not (carriers := [each for each in self.judged if each.piece.carries_fcr]):
            return Finding(Verdict.NO_DATA, placed=0)
        constants = constants_on(self.day)
        placed = floor(sum(each.piece.equipment[number].placed_reserve(constants) for each in carriers))
        if any(each.is_implausible for each in carriers):
            return Finding(Verdict.NO_DATA, Cause.WRONG_UNIT, placed=placed)
        hours = [each.hours[number - 1] for each in carriers]
        verdict = weightiest(each.verdict for each in hours)
        worst = min((each for each in hours if each.verdict is verdict), key=lambda each: each.in_band)
        differing = max(each.other_frequency[number - 1] for each in carriers)
        return Finding(verdict, None, worst.in_band, worst.missing, placed, worst.only_just_passed, differing)

    def coverage(self) -> list[int]:
        """For each hour, the seconds with a power reading in the block that has the fewest."""
        seconds = day_seconds(self.day)
        counts = (
            per_hour(each.samples.each_second(seconds, each.step).power != MISSING) for each in self.pieces
        )
        return [min(hour) for hour in zip(*counts, strict=True)]
