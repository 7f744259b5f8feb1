"""A whole file's verdicts, a day at a time."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from datetime import date

from core.rules import formats
from core.rules.i18n import _
from core.rules.refusals import BadInput, Fault
from core.rules.trading_time import TradingHour
from monitoring.rules.band import Band
from monitoring.rules.days import Day, days_of
from monitoring.rules.doubts import Doubts
from monitoring.rules.equipment import Equipment
from monitoring.rules.plausibility import refuse_wrong_units
from monitoring.rules.response import Response, shown_response
from monitoring.rules.samples import Samples, instant_of
from monitoring.rules.telemetry import Telemetry
from monitoring.rules.verdicts import JudgedHour


@dataclass
class Judged:
    hours: list[JudgedHour] = field(default_factory=list)
    """From the first sample's to the last's."""
    responses: dict[TradingHour, Response | None] = field(default_factory=dict)
    kept: Band | None = None


def judge_telemetry(
    telemetry: Telemetry,
    equipment: Equipment,
    *,
    step: int = 1,
    days: tuple[date, date] | None = None,
    record: Iterable[Samples] | None = None,
    estimate: bool = False,
    keep: TradingHour | None = None,
) -> Judged:
    """`record` is the operator's frequency, and `keep` the hour whose band is wanted. Warnings join its doubts."""
    judged, doubts, ends = Judged(), telemetry.doubts, []
    recorded = _Record(days_of(record), equipment) if record else None
    for day in days_of(telemetry.batches, step=step):
        if days and not days[0] <= day.trading_date <= days[1]:
            continue
        try:
            day.check(equipment, doubts)
        except BadInput as refusal:
            refusal.faults = tuple(replace(fault, sheet=telemetry.sheet) for fault in refusal.faults)
            raise
        if len(seconds := day.own.second):
            ends += [TradingHour.containing(instant_of(seconds[end])) for end in (0, -1)]
        day = recorded.applied_to(day, doubts) if recorded else day
        judged.hours += (hours := day.judge(equipment))
        if estimate:
            judged.responses |= {each.hour: shown_response(day, each.hour, equipment) for each in hours}
        if keep and keep.date == day.trading_date:
            judged.kept = day.band(equipment, keep)
    if not ends:
        raise BadInput("other_day", _("The file has no telemetry for the days that it is for."))
    judged.hours = [each for each in judged.hours if ends[0] <= each.hour <= ends[-1]]
    if keep and not ends[0] <= keep <= ends[-1]:
        judged.kept = None
    for each in judged.hours:
        if each.only_just_passed:
            message = _("The hour only just passed, with %s s in band.") % formats.number(each.in_band)
            doubts.add(Fault(code="narrow_pass", message=message, date=each.hour.date, hour=each.hour.hour))
    return judged


class _Record:
    """The operator's days, read only as far as the telemetry has come."""

    def __init__(self, days: Iterator[Day], equipment: Equipment) -> None:
        self.days, self.equipment = days, equipment
        self.latest = next(days, None)

    def applied_to(self, day: Day, doubts: Doubts) -> Day:
        while self.latest and self.latest.trading_date < day.trading_date:
            self.latest = next(self.days, None)
        if self.latest and self.latest.trading_date == day.trading_date and len(own := self.latest.own):
            try:
                refuse_wrong_units(own, self.equipment)
            except BadInput as refusal:
                refusal.message = _("The operator's frequency record is not in Hz.")
                raise
            return day.with_frequency(self.latest, doubts)
        message = _("The operator's frequency record lacks this day, so the provider's frequency counts.")
        doubts.add(Fault(code="no_record", message=message, date=day.trading_date))
        return day
