"""What a decade's act would say now."""

from datetime import date, datetime

from django.utils.translation import gettext as _

from auctions.details.models import Auction
from billing.cases.kinds import Figures
from billing.rules.flow import BINDING
from core.rules.refusals import OutOfOrder
from core.tables.limits import MAX_FAULTS
from providers.register.selectors import contracts_at
from settlement.decades.models import Settlement
from settlement.inputs.checklist import checklist
from settlement.inputs.loading import Inputs, load_inputs
from settlement.rules.calculation import calculate
from settlement.rules.digests import inputs_digest, outcome_digest


def checked_figures(settlement: Settlement, *, now: datetime) -> Figures:
    inputs = load_inputs(settlement)
    if not (inputs.units or settlement.acts.filter(state__in=BINDING).exists()):
        raise OutOfOrder("no_awards", _("There are no final awards to settle in this decade."))
    if faults := [fault for task in checklist(inputs, now=now) for fault in task.faults]:
        raise OutOfOrder("inputs_missing", _("The act can't be issued yet."), faults=faults[:MAX_FAULTS])
    return figures_of(inputs)


def figures_of(inputs: Inputs) -> Figures:
    calculation = inputs.calculation or calculate(inputs.statement)
    return Figures(
        lines=[
            {
                "unit": line.unit.code,
                "name": inputs.declarations[line.unit.code].unit.name,
                "fuel": line.fuel.value,
                "delivered": line.sums.delivered,
                "amount": line.amount,
            }
            for line in calculation.lines
        ],
        totals=calculation.totals,
        vat_percent=inputs.statement.vat_percent,
        inputs_digest=inputs_digest(calculation),
        outcome_digest=outcome_digest(calculation),
        contracts=_contracts(inputs),
        basis=inputs.metering.document if inputs.metering and inputs.units else None,
        remarks=inputs.remarks,
        source=calculation,
    )


def _contracts(inputs: Inputs) -> list[tuple[str, date | None]]:
    """Those under which the hours were sold. A provider that was removed and joined again has a new one."""
    sold_in = Auction.objects.filter(number__in={each.sale.number for each in inputs.holdings})
    closures = sold_in.order_by("gate_closes_at").values_list("gate_closes_at", flat=True)
    return list(contracts_at(inputs.settlement.provider, filter(None, closures)))
