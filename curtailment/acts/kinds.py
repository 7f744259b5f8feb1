"""The compensation act and the penalty act, as `billing` sees them."""

from collections.abc import Mapping
from datetime import date, datetime
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from billing.acts.models import Act, IssuedAct
from billing.cases.kinds import Figures, Kind, Papers, Wording
from billing.cases.models import Case
from billing.rules.flow import BINDING, Flow, State, invoicing_steps, operator_first_steps
from core.rules import formats
from core.rules.refusals import Fault
from core.rules.trading_time import DAY, LAST_DATE, month_later
from curtailment.acts.documents import act_papers
from curtailment.months import events, following
from curtailment.months.figures import figures_if_ready, figures_of
from curtailment.months.inputs import Inputs
from curtailment.months.models import Month
from curtailment.rules.explanation import method_notes
from curtailment.rules.sides import Side

_WORDS = {
    "company": "Виробник (ПГП)",
    "for_company": "Від ПГП",
    "workbook": "розрахунок за кожною командою",
    "workbook_name": "commands.xlsx",
}


class MonthKind(Kind):
    route = "green-month"
    flow = Flow(State.DRAWN_UP, operator_first_steps("5.9") | invoicing_steps(BINDING, "7.4"))
    act_template = "curtailment/act.html"
    issue_template = "curtailment/issue.html"
    invoice_template = "curtailment/pdf/invoice.html"

    def last_date(self, first_date: date) -> date:
        return month_later(first_date) - DAY

    def figures(self, case: Case, *, now: datetime) -> Figures:
        return figures_of(Side(self.code), Inputs.load(Month.of(case)), now=now)

    def papers(self, issued: IssuedAct, figures: Figures) -> Papers:
        return act_papers(Side(self.code), figures.source)

    def qualifier(self, line: Mapping[str, Any]) -> str:
        return gettext("tariff %s") % formats.uah(line["tariff"])

    def is_outdated(self, act: Act) -> bool:
        inputs = Inputs.load(Month.of(act.case))
        return following.is_outdated(act, figures_if_ready(Side(self.code), inputs, now=timezone.now()))

    def review(self, case: Case, *, now: datetime) -> None:
        following.review_case(case, Inputs.load(Month.of(case)), now=now)

    def doubts_before_payment(self, case: Case) -> list[Fault]:
        if not case.needs_correction or (case.supported_gross, case.uncontested_gross) != (None, None):
            return []
        message = gettext(
            "Commands or metering have changed since the act, and no new claim is accepted yet."
        )
        return [Fault(code="claim_awaited", message=message)]

    def page_context(self, case: Case) -> dict[str, Any]:
        return {"notes": method_notes()}


class CompensationKind(MonthKind):
    code = Side.COMPENSATION.value
    title = _("Compensation for curtailment")
    volume_label = _("Undelivered, MWh")
    model_name = "month"
    terms = events.COMPENSATION_TERMS
    wording = Wording(
        service="Відшкодування за не відпущену електричну енергію в результаті виконання команд ОСП на зменшення навантаження",
        short="не відпущену електричну енергію",
        **_WORDS,
    )

    def mark(self, case: Case) -> str:
        return "A-I"

    def follow_prices(self, *, since: date, until: date | None, now: datetime) -> None:
        """Only VAT bears on it."""
        months = Month.objects.filter(first_date__range=(since.replace(day=1), until or LAST_DATE))
        for month in months.filter(acts__isnull=False).distinct():
            following.follow_month(month, now=now)


class PenaltyKind(MonthKind):
    code = Side.PENALTY.value
    title = _("Penalty for commands not followed")
    volume_label = _("Above what was allowed, MWh")
    has_vat = False
    terms = events.PENALTY_TERMS
    wording = Wording(
        service="Плата за невідповідність виконання команд диспетчера зі зменшення навантаження",
        short="невідповідність виконання команд",
        **_WORDS,
    )

    def mark(self, case: Case) -> str:
        return "A-I-P"
