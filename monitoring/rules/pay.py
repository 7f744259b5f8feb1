"""Pay for a decade's allotted hours. It is a reconstruction: a provided hour earns its MW × its price."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from core.rules.amounts import uah_text
from core.rules.statements import Json
from core.rules.trading_time import TradingHour
from monitoring.rules.findings import Finding, Service, Verdict


class Ruling(NamedTuple):
    """An officer's, on an hour without data."""

    is_provided: bool
    reason: str = ""


class AllottedHour(NamedTuple):
    unit: str
    service: Service
    hour: TradingHour
    volume_mw: int
    price: int
    """Kopecks for each MW. The MW are whole, so nothing is rounded."""
    finding: Finding
    ruling: Ruling | None = None

    @classmethod
    def from_row(cls, row: list) -> "AllottedHour":
        unit, service, day, hour, volume_mw, price, finding, ruling = row
        place = unit, Service(service), TradingHour(date.fromisoformat(day), hour)
        return cls(*place, volume_mw, price, Finding.from_row(finding), ruling and Ruling(*ruling))

    def as_row(self) -> list:
        return [self.unit, self.service, self.hour.date.isoformat(), self.hour.hour, *self[3:]]

    @property
    def place(self) -> tuple[str, Service, TradingHour]:
        return self.unit, self.service, self.hour

    @property
    def is_provided(self) -> bool | None:
        """None until an officer has decided. A decision counts only while the hour has no data."""
        if self.finding.verdict is Verdict.NO_DATA:
            return self.ruling.is_provided if self.ruling else None
        return self.finding.verdict is not Verdict.NOT_PROVIDED

    @property
    def at_stake(self) -> int:
        return self.volume_mw * self.price

    @property
    def amount(self) -> int:
        return self.at_stake if self.is_provided else 0

    @property
    def outcome(self) -> tuple:
        """All of it that bears on money."""
        return *self.place, self.volume_mw, self.price, self.is_provided

    def as_json(self) -> Json:
        return {
            "unit": self.unit,
            "service": self.service.value,
            "date": self.hour.date.isoformat(),
            "hour": self.hour.hour,
            "volume_mw": self.volume_mw,
            "price": uah_text(self.price),
            "verdict": self.finding.verdict.value,
            "decided_provided": self.ruling.is_provided if self.ruling else None,
        }


class Line(NamedTuple):
    """One service of one unit."""

    unit: str
    service: Service
    hours: list[AllottedHour]

    @property
    def provided(self) -> list[AllottedHour]:
        return [each for each in self.hours if each.is_provided]

    @property
    def amount(self) -> int:
        return sum(each.amount for each in self.hours)

    @property
    def lost(self) -> int:
        return sum(each.at_stake for each in self.hours if each.is_provided is False)


def lines_of(hours: Iterable[AllottedHour]) -> list[Line]:
    found = defaultdict(list)
    for each in hours:
        found[each.unit, each.service].append(each)
    return [Line(unit, service, own) for (unit, service), own in found.items()]
