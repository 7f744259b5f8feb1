"""What each of a month's two acts would say now."""

from datetime import datetime
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from billing.cases.kinds import Figures
from core.rules.digests import digest
from core.rules.refusals import Fault, OutOfOrder, Refusal
from core.rules.systems import MarketRole
from curtailment.months.inputs import Inputs
from curtailment.rules.calculation import Calculation
from curtailment.rules.sides import Side
from curtailment.rules.writing import statement_json


def require_ended(inputs: Inputs, now: datetime) -> None:
    if now < inputs.ends_at:
        raise OutOfOrder(
            "month_not_over", _("The month, or its last command, hasn't ended yet."), clause="5.20.1"
        )


def figures_of(side: Side, inputs: Inputs, *, now: datetime) -> Figures:
    """A penalty needs only metering, so that a producer can't escape it by sending no claim."""
    require_ended(inputs, now)
    if side is Side.COMPENSATION and inputs.rows and not inputs.is_checked:
        message = _("The act needs an accepted claim on the commands and metering in force.")
        raise OutOfOrder("claim_not_accepted", message, clause="5.20.1")
    calculation = inputs.calculate(inputs.standing(inputs.accepted))
    totals, provider = side.totals(calculation), inputs.month.provider
    counted = [
        (line.unit.code, line.command.span, side.volume(line), line.tariff, side.amount(line))
        for line in calculation.lines
        if side.amount(line)
    ]
    joined = provider.contracts_for(MarketRole.GREEN_PRODUCER)
    contracts = [each for each in joined if each.joined_at < inputs.month.ends_at][-1:] or joined[:1]
    unchecked = Fault(
        code="metering_unchecked", message=_("No accepted claim bears out this metering. Check it first.")
    )
    return Figures(
        lines=_lines(side, inputs, calculation),
        totals=totals,
        vat_percent=calculation.statement.vat_rate.scaleb(2) if side is Side.COMPENSATION else Decimal(0),
        inputs_digest=digest(statement_json(calculation.statement)),
        outcome_digest=digest(
            [totals, [(code, *vars(span).values(), *rest) for code, span, *rest in counted]]
        ),
        contracts=[(each.number, each.joined_date) for each in contracts],
        remarks=[unchecked] if inputs.rows and not inputs.is_checked else [],
        source=calculation,
    )


def figures_if_ready(side: Side, inputs: Inputs, *, now: datetime) -> Figures | None:
    try:
        return figures_of(side, inputs, now=now)
    except Refusal:
        return None


def _lines(side: Side, inputs: Inputs, calculation: Calculation) -> list[dict[str, Any]]:
    """One for each unit and tariff, which a payment document must show apart (7.4.2)."""
    names = {unit.code: unit.name for unit in inputs.units.values()}
    found: dict[tuple[str, int], dict[str, Any]] = {}
    for line in calculation.lines:
        if side.amount(line):
            code = line.unit.code
            empty = {"unit": code, "name": names[code], "tariff": line.tariff, "delivered": 0, "amount": 0}
            row = found.setdefault((code, line.tariff), empty)
            row["delivered"] += side.volume(line)
            row["amount"] += side.amount(line)
    return list(found.values())
