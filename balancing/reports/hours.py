"""A report's hours as rows, the same on its pages and in its workbook."""

from collections.abc import Sequence
from datetime import date
from itertools import groupby
from operator import mul
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from balancing.reports.arithmetic import Settled, figures_of, hours_of
from balancing.reports.models import Report
from balancing.rules.energy import BalancingEnergy
from balancing.rules.explanation import activation_formulas, hour_formulas
from balancing.rules.imbalance import Correction, Imbalance
from balancing.rules.prices import worth
from core.rules.formula import Formula
from core.rules.trading_time import TradingHour
from core.tables import Heading


class Row(NamedTuple):
    hour: TradingHour
    cells: list[Any]
    """Under `headings`."""
    amounts: tuple[int, ...]
    source: Any = None

    @property
    def credit(self) -> int:
        return sum(each for each in self.amounts if each > 0)

    @property
    def debit(self) -> int:
        return self.credit - sum(self.amounts)


class DayTotal(NamedTuple):
    date: date
    credit: int
    debit: int

    @property
    def net(self) -> int:
        return self.credit - self.debit


def headings(settled: Settled) -> list[Heading]:
    if isinstance(settled, BalancingEnergy):
        own = [
            Heading(_("Upwards, MWh"), 6),
            Heading(_("Upward price, UAH/MWh"), 2),
            Heading(_("Downwards, MWh"), 6),
            Heading(_("Downward price, UAH/MWh"), 2),
        ]
        before = [each._replace(title=_("Before: %s") % each.title) for each in own]
        return [Heading(_("Unit")), *(before if settled.statement.previous is not None else ()), *own]
    volumes = [Heading(_("Imbalance, MWh"), 6)]
    if isinstance(settled, Correction):
        volumes = [Heading(_("Before: %s") % volumes[0].title, 6), *volumes, Heading(_("Difference, MWh"), 6)]
    prices = (_("Imbalance price, UAH/MWh"), _("Day-ahead price, UAH/MWh"), _("Payment price, UAH/MWh"))
    return [*volumes, *(Heading(each, 2) for each in prices)]


def rows_of(settled: Settled) -> list[Row]:
    if isinstance(settled, Imbalance):
        return [_imbalance_row(settled, hour) for hour in settled.amounts]
    is_correction = settled.statement.previous is not None
    return [
        Row(
            each.hour,
            [each.unit, *(each.previous if is_correction else ()), *each.activation],
            (each.up_amount, each.down_amount),
            each,
        )
        for each in sorted(settled.hours, key=lambda each: (each.hour, each.unit))
    ]


def _imbalance_row(settled: Imbalance, hour: TradingHour) -> Row:
    energy, prices = settled.statement.imbalances[hour], settled.statement.prices
    volumes = [energy]
    if isinstance(settled, Correction):
        volumes = [before := settled.statement.previous[hour], energy, energy - before]
    return Row(
        hour, [*volumes, *prices.published[hour], prices.payment[hour].of(energy)], (settled.amounts[hour],)
    )


def formulas_of(settled: Settled, row: Row) -> list[Formula]:
    return (
        hour_formulas(settled, row.hour)
        if isinstance(settled, Imbalance)
        else activation_formulas(row.source)
    )


def day_totals(rows: Sequence[Row]) -> list[DayTotal]:
    days = ((day, list(own)) for day, own in groupby(rows, lambda row: row.hour.date))
    return [
        DayTotal(day, sum(each.credit for each in own), sum(each.debit for each in own)) for day, own in days
    ]


class MemberPart(NamedTuple):
    """Watt-hours, and kopecks without VAT."""

    code: str
    name: str
    hourly: list[int]
    worth: int
    """Its imbalances at the prices that the group was paid or charged. It is for information, and in no act."""

    @property
    def surplus(self) -> int:
        return sum(each for each in self.hourly if each > 0)

    @property
    def shortage(self) -> int:
        return self.surplus - sum(self.hourly)


def member_parts(report: Report, settled: Settled) -> list[MemberPart]:
    if not isinstance(settled, Imbalance):
        return []
    statement = settled.statement
    prices = [statement.prices.payment[hour].of(statement.imbalances[hour]) or 0 for hour in hours_of(report)]
    return [
        MemberPart(code, name, hourly, worth(sum(map(mul, hourly, prices)), 1))
        for (code, name), hourly in zip(report.lines, figures_of(report).tolist(), strict=True)
    ]
