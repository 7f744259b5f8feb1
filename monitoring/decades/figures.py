"""What each of a decade's two acts would say now."""

from decimal import Decimal
from typing import Any

from billing.cases.kinds import Figures
from billing.prices.selectors import vat_rate
from core.rules.amounts import WH_PER_MWH
from core.rules.digests import digest
from core.rules.systems import MarketRole
from core.rules.totals import Totals
from monitoring.decades.models import PAY
from monitoring.decades.position import Position
from monitoring.rules.pay import lines_of


def figures_of(kind_code: str, position: Position) -> Figures:
    period, is_pay = position.period, kind_code == PAY
    rate = vat_rate(period.last_date) if is_pay and period.charges_vat else Decimal(0)
    totals = Totals.of(position.net if is_pay else position.penalty, rate)
    counted = [each.outcome for each in position.hours if each.is_provided] if is_pay else position.charged
    contracts = period.provider.contracts_for(MarketRole.BSP)[-1:]
    return Figures(
        lines=_pay_lines(position) if is_pay else _penalty_lines(position),
        totals=totals,
        vat_percent=rate.scaleb(2),
        inputs_digest=digest([position.digests[kind_code], rate, len(position.reports)]),
        outcome_digest=digest([totals, counted]),
        contracts=[(each.number, each.joined_date) for each in contracts],
        source=position,
    )


def _pay_lines(position: Position) -> list[dict[str, Any]]:
    """The volume is the MW held ready, times their hours."""
    names = {day.unit.code: day.unit.name for day in position.days}
    return [
        {
            "unit": line.unit,
            "name": names[line.unit],
            "service": line.service.value,
            "delivered": sum(each.volume_mw for each in line.provided) * WH_PER_MWH,
            "amount": line.amount,
        }
        for line in lines_of(position.hours)
    ]


def _penalty_lines(position: Position) -> list[dict[str, Any]]:
    names = {each.unit.code: each.unit.name for each in position.penalties}
    return [
        {"unit": code, "name": names[code], "delivered": 0, "amount": amount}
        for code, amount in position.charged.items()
    ]
