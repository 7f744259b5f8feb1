"""One hour, judged afresh from the stored telemetry, with all that shows why."""

from datetime import date
from typing import TYPE_CHECKING, NamedTuple

from django.http import Http404

from core.rules.trading_time import TradingHour
from monitoring.days.models import Activation, UnitDay
from monitoring.rules.findings import Service
from monitoring.rules.pay import AllottedHour
from monitoring.telemetry.models import Recording
from monitoring.units.models import ReserveUnit

if TYPE_CHECKING:
    from monitoring.rules.command_trace import CommandTrace
    from monitoring.rules.explaining import BlockHour
    from monitoring.rules.manual import CheckSettings


class Explained(NamedTuple):
    unit: ReserveUnit
    hour: TradingHour
    services: list[AllottedHour]
    """At 0 MW where the service isn't allotted."""
    blocks: list["BlockHour"]
    """Those that carry FCR."""
    commands: list[tuple[Activation, "CommandTrace"]]
    settings: "CheckSettings | None"
    recordings: list[Recording]

    def seconds_file(self, *, block: str = "", command: str = "") -> tuple[bytes, str]:
        """The CSV and its name: a command's, or a block's, or with neither named the first block's."""
        found: list[tuple[str, BlockHour | CommandTrace]]
        if command:
            found = [(command, trace) for row, trace in self.commands if row.reference == command]
        else:
            found = [(each.code, each) for each in self.blocks if block in ("", each.code)]
        if not found:
            raise Http404
        code, source = found[0]
        return source.csv(), f"{self.unit}-{code}-{self.hour.date}-{self.hour.hour}.csv"


def explain(unit: ReserveUnit, day: date, number: int) -> Explained:
    from monitoring.judging.gathering import Gathered  # pyarrow is slow to load
    from monitoring.rules.command_trace import CommandTrace
    from monitoring.rules.explaining import BlockHour

    if not (hour := TradingHour(day, number)).exists:
        raise Http404
    gathered = Gathered(unit, day)
    evidence = gathered.evidence
    blocks = [BlockHour(each, hour) for each in evidence.judged if each.piece.carries_fcr]
    commands = [
        (command, CommandTrace(command.reference, checked, evidence))
        for command, checked in zip(gathered.commands, evidence.checked, strict=True)
        if checked.hour == hour
    ]

    row = unit.days.filter(date=day).first() or UnitDay(unit=unit, date=day)
    row.findings = {
        service: {str(at): each for at, each in found.items()}
        for service, found in evidence.findings().items()
    }
    shown = {trace.checked.service for _command, trace in commands} | ({Service.FCR} if blocks else set())
    services = [
        row.allotted_hour(service, number, row.rulings)
        for service in Service
        if service in shown or row.allotment(service, number)[0]
    ]
    return Explained(unit, hour, services, blocks, commands, evidence.settings, gathered.recordings)
