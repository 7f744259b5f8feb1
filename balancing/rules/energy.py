"""A balancing service provider's report. The formula is a reconstruction."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

from balancing.rules.balance import Balance, debits
from balancing.rules.completeness import wrong_units
from balancing.rules.prices import worth
from balancing.rules.statement import Activation, BalancingStatement
from core.rules.i18n import _
from core.rules.statements import refuse_faults
from core.rules.trading_time import TradingHour

IDLE = Activation(0, 0, 0, 0)


class UnitHour(NamedTuple):
    unit: str
    hour: TradingHour
    activation: Activation
    up_amount: int
    down_amount: int
    """Kopecks, each rounded by itself. A credit is positive, so this one is usually negative."""
    previous: Activation = IDLE
    """In a correction, whose amounts are less those of this one."""

    @classmethod
    def of(cls, unit: str, hour: TradingHour, given: Activation, previous: Activation) -> "UnitHour":
        (up, down), (earlier_up, earlier_down) = _amounts(given), _amounts(previous)
        return cls(unit, hour, given, up - earlier_up, down - earlier_down, previous)

    @property
    def changes(self) -> tuple[int, int]:
        """Watt-hours, positive upwards."""
        return self.activation.up - self.previous.up, self.previous.down - self.activation.down

    @property
    def debit_changes(self) -> list[int]:
        now, before = (debits(_amounts(each)) for each in (self.activation, self.previous))
        return [new - old for new, old in zip(now, before, strict=True)]


def _amounts(activation: Activation) -> tuple[int, int]:
    return worth(activation.up, activation.up_price), -worth(activation.down, activation.down_price)


@dataclass(frozen=True)
class BalancingEnergy:
    statement: BalancingStatement
    hours: list[UnitHour]
    """In the statement's order, without those outside its period."""
    balance: Balance


def settle_energy(statement: BalancingStatement) -> BalancingEnergy:
    given, previous = statement.activations, statement.previous or {}
    hours = [
        UnitHour.of(unit, hour, given.get((unit, hour), IDLE), previous.get((unit, hour), IDLE))
        for unit, hour in {**given, **previous}
        if statement.period.holds(hour.date)
    ]
    largest: dict[str, dict[TradingHour, int]] = defaultdict(dict)
    for row in hours:
        largest[row.unit][row.hour] = max(row.activation.up, row.activation.down)
    faults = (wrong_units(energy, party=statement.party, unit=unit) for unit, energy in largest.items())
    refuse_faults(_("The report can't be calculated."), chain.from_iterable(faults))
    amounts = [amount for row in hours for amount in (row.up_amount, row.down_amount)]
    taxed = None if statement.pays_vat else [change for row in hours for change in row.debit_changes]
    return BalancingEnergy(statement, hours, Balance.of(amounts, statement.vat_rate, taxed))
