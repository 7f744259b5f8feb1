"""A balancing service provider's report. The formula is a reconstruction."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

from balancing.rules.balance import Balance
from balancing.rules.completeness import wrong_units
from balancing.rules.prices import worth
from balancing.rules.statement import Activation, BalancingStatement
from core.rules.i18n import _
from core.rules.statements import refuse_faults
from core.rules.trading_time import TradingHour


class UnitHour(NamedTuple):
    unit: str
    hour: TradingHour
    activation: Activation
    up_amount: int
    down_amount: int
    """Kopecks, each rounded by itself. A credit is positive, so this one is usually negative."""


@dataclass(frozen=True)
class BalancingEnergy:
    statement: BalancingStatement
    hours: list[UnitHour]
    """In the statement's order, without those outside its period."""
    balance: Balance


def settle_energy(statement: BalancingStatement) -> BalancingEnergy:
    hours = [
        UnitHour(unit, hour, given, worth(given.up, given.up_price), -worth(given.down, given.down_price))
        for (unit, hour), given in statement.activations.items()
        if statement.period.holds(hour.date)
    ]
    largest: dict[str, dict[TradingHour, int]] = defaultdict(dict)
    for row in hours:
        largest[row.unit][row.hour] = max(row.activation.up, row.activation.down)
    faults = (wrong_units(energy, party=statement.party, unit=unit) for unit, energy in largest.items())
    refuse_faults(_("The report can't be calculated."), chain.from_iterable(faults))
    amounts = [amount for row in hours for amount in (row.up_amount, row.down_amount)]
    return BalancingEnergy(statement, hours, Balance.of(amounts, statement.vat_rate))
