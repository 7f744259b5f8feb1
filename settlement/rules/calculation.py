"""A decade's pay (chapter 7), exact. It rounds only each unit-hour's pay, the pay after COMPL, and VAT."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from functools import cached_property
from itertools import chain, groupby
from operator import attrgetter
from typing import NamedTuple, Self

from core.rules.amounts import WH_PER_MWH, round_half_up
from core.rules.i18n import _
from core.rules.plant import Fuel
from core.rules.refusals import BadInput
from core.rules.totals import Totals
from settlement.rules.completeness import statement_faults
from settlement.rules.cost_price import STANDARD_FUEL_KCAL_PER_KG, CostPrice, cost_price, known
from settlement.rules.statement import Hour, Statement, UnitInputs

_MOST_HOURS = 25
_NO_LIMIT = 10**30
_SUMMED = [attrgetter(name) for name in ("won_mw", "delivered", "awarded_value", "delivered_value", "pay")]


class HourPay(NamedTuple):
    """One unit's hour. Energy is watt-hours and money kopecks."""

    date: date
    hour: int
    won_mw: int
    metered: int
    delivered: int
    awarded_value: int
    delivered_value: int
    """What was delivered, at the offer prices. It explains the pay and is no part of it."""
    capped_mw: int
    """The MW whose offer price is above the cost price."""
    uncapped_value: int
    pay: int


class Sums(NamedTuple):
    won_mwh: int
    delivered: int
    awarded_value: int
    delivered_value: int
    pay: int
    """Before COMPL."""

    @classmethod
    def of(cls, hours: Sequence[HourPay]) -> Self:
        return cls._make(sum(map(figure, hours)) for figure in _SUMMED)


class Deductions(NamedTuple):
    """From the awarded value to the payment: the first less the next three is exactly the last."""

    awarded_value: int
    under_delivery: int
    cost_price: int
    compliance: int
    amount: int


@dataclass(frozen=True, kw_only=True)
class Line:
    """One unit on one fuel."""

    unit: UnitInputs
    fuel: Fuel
    cost_price: CostPrice | None
    hours: list[HourPay]
    sums: Sums
    fuel_backed_mwh: Fraction | None
    """CM4, where COMPL applies to the unit."""

    @cached_property
    def compliance(self) -> Fraction | None:
        if self.fuel_backed_mwh is None or not self.sums.delivered:
            return None
        return self.fuel_backed_mwh * WH_PER_MWH / self.sums.delivered

    @property
    def is_fuel_short(self) -> bool:
        return self.compliance is not None and self.compliance < 1

    @cached_property
    def amount(self) -> int:
        return round_half_up(self.sums.pay * known(self.compliance)) if self.is_fuel_short else self.sums.pay

    @property
    def deductions(self) -> Deductions:
        sums = self.sums
        return Deductions(
            sums.awarded_value,
            sums.awarded_value - sums.delivered_value,
            sums.delivered_value - sums.pay,
            sums.pay - self.amount,
            self.amount,
        )

    @cached_property
    def days(self) -> dict[date, Sums]:
        return {day: Sums.of(list(hours)) for day, hours in groupby(self.hours, attrgetter("date"))}

    def hour_price(self, hour: HourPay) -> Fraction:
        """PCM, in kopecks."""
        capped_value = hour.capped_mw * self.cost_price.kopecks if self.cost_price else 0
        return Fraction(hour.uncapped_value + capped_value, hour.won_mw)


@dataclass(frozen=True)
class Calculation:
    statement: Statement
    lines: list[Line]

    @cached_property
    def totals(self) -> Totals:
        return Totals.of(sum(line.amount for line in self.lines), self.statement.vat_rate)

    @property
    def delivered(self) -> int:
        return sum(line.sums.delivered for line in self.lines)

    @property
    def deductions(self) -> Deductions:
        each = [line.deductions for line in self.lines]
        return Deductions(*(sum(line[index] for line in each) for index in range(len(Deductions._fields))))

    @cached_property
    def pay_by_hour(self) -> dict[Hour, int]:
        """The provider's pay before COMPL (7.5)."""
        pay: Counter[Hour] = Counter()
        for line in self.lines:
            for hour in line.hours:
                pay[hour.date, hour.hour] += hour.pay
        return dict(sorted(pay.items()))

    @property
    def pay_by_day(self) -> dict[date, int]:
        """The provider's pay before COMPL (7.6)."""
        pay: Counter[date] = Counter()
        for (day, _hour), kopecks in self.pay_by_hour.items():
            pay[day] += kopecks
        return dict(pay)

    @property
    def departs_from_letter(self) -> bool:
        """Whether it matters that COMPL cuts one line's pay, where 7.7 names the provider's total."""
        paid = [line for line in self.lines if line.sums.pay]
        return any(short.is_fuel_short and any(line is not short for line in paid) for short in self.lines)


def calculate(statement: Statement) -> Calculation:
    if faults := statement_faults(statement):
        raise BadInput("cannot_calculate", _("The decade can't be calculated."), faults=faults)
    lines = [_line(statement, unit, fuel) for unit in statement.units for fuel in unit.fuels]
    return Calculation(statement, lines)


def _line(statement: Statement, unit: UnitInputs, fuel: Fuel) -> Line:
    edition, cost, backed = statement.edition, None, None
    if edition.cost_price:
        cost = cost_price(
            edition.cost_price,
            design_fuel=unit.design_fuel,
            plant_type=unit.plant_type,
            fuel=fuel,
            figures=unit.fuel_reports[fuel],
            gas_price_cap=statement.gas_price_cap,
            dam_price=statement.dam_price,
        )
    if unit.design_fuel in edition.compliance_designs:
        backed = Fraction(unit.fuel_reports[fuel].quantity) / _fuel_per_mwh(unit, cost)
    hours = _hours(unit, fuel, cost.kopecks if cost else None)
    return Line(
        unit=unit, fuel=fuel, cost_price=cost, hours=hours, sums=Sums.of(hours), fuel_backed_mwh=backed
    )


def _fuel_per_mwh(unit: UnitInputs, cost: CostPrice | None) -> Fraction:
    if cost is None:
        return Fraction(known(unit.gas_m3_per_mwh))
    # The actual q: its cap limits the price only.
    return STANDARD_FUEL_KCAL_PER_KG * Fraction(cost.specific_consumption) / Fraction(cost.calorific_value)


def _hours(unit: UnitInputs, fuel: Fuel, cost: Fraction | None) -> list[HourPay]:
    """The hot loop, so the cost price is two integers here and not a Fraction."""
    numerator, denominator = (0, 1) if cost is None else cost.as_integer_ratio()
    limit = _NO_LIMIT if cost is None else numerator // denominator
    steps_by_day = defaultdict(list)
    for award in unit.awards:
        if award.fuel == fuel:
            steps_by_day[award.date].append(award.steps)
    hours, metering, new = [], unit.metering, tuple.__new__
    for day, steps in sorted(steps_by_day.items()):
        under_mw, under_value, over_mw, over_value = ([0] * (_MOST_HOURS + 1) for _sum in range(4))
        for hour, price, volume in chain.from_iterable(steps):
            if price > limit:
                over_mw[hour] += volume
                over_value[hour] += volume * price
            else:
                under_mw[hour] += volume
                under_value[hour] += volume * price
        for hour, capped_mw in enumerate(over_mw):
            if not (won_mw := under_mw[hour] + capped_mw):
                continue
            metered, whole, uncapped = metering[day, hour], won_mw * WH_PER_MWH, under_value[hour]
            value = uncapped + over_value[hour]
            delivered = whole if metered > whole else metered if metered > 0 else 0
            # Half up: a / b rounds to (2a + b) // 2b.
            pay = at_offer = value if delivered == whole else (2 * delivered * value + whole) // (2 * whole)
            if capped_mw:
                payable, divisor = uncapped * denominator + capped_mw * numerator, whole * denominator
                pay = (2 * delivered * payable + divisor) // (2 * divisor) if payable > 0 else 0
            row = (day, hour, won_mw, metered, delivered, value, at_offer, capped_mw, uncapped, pay)
            hours.append(new(HourPay, row))
    return hours
