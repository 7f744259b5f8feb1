"""The act for provided reserves and the penalty act, as `billing` sees them."""

from collections.abc import Mapping
from datetime import date, datetime
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from billing.acts.models import Act, IssuedAct
from billing.cases.kinds import Figures, Kind, Papers, Wording
from billing.cases.models import Case
from billing.rules.flow import BINDING, Flow, State, invoicing_steps, operator_first_steps
from core.rules.refusals import Fault, OutOfOrder
from core.rules.trading_time import LAST_DATE, Decade
from core.tables import to_xlsx
from monitoring.decades import events, following
from monitoring.decades.figures import figures_of
from monitoring.decades.models import PAY, PENALTY, Period
from monitoring.decades.position import Position, days_of
from monitoring.decades.tables import hours_sheet, notes_sheet, penalties_sheet
from monitoring.rules.findings import Service
from monitoring.rules.notes import all_notes, pay_notes
from monitoring.rules.pay import lines_of
from monitoring.rules.statement import statement_json

_PARTY = {"company": "Постачальник (ППБ)", "for_company": "Від ППБ"}


class DecadeKind(Kind):
    route = "monitoring-decade"
    act_template = "monitoring/act.html"

    def last_date(self, first_date: date) -> date:
        return Decade(first_date).last_date

    def figures(self, case: Case, *, now: datetime) -> Figures:
        position = Position.load(Period.of(case))
        position.require_judged()
        if refusal := position.bar_to_act(self.code, now):
            raise refusal
        figures = figures_of(self.code, position)
        if not (figures.totals.gross or case.acts.filter(state__in=BINDING).exists()):
            raise OutOfOrder("nothing_to_settle", gettext("The sum is 0, so no act is needed."))
        return figures

    def is_outdated(self, act: Act) -> bool:
        return (
            figures_of(self.code, Position.load(Period.of(act.case))).outcome_digest
            != act.issued.outcome_digest
        )

    def review(self, case: Case, *, now: datetime) -> None:
        following.review_case(case, Position.load(Period.of(case)), now=now)

    def page_context(self, case: Case) -> dict[str, Any]:
        return {"notes": pay_notes()}


class PayKind(DecadeKind):
    code = PAY
    title = _("Pay for provided reserves")
    model_name = "period"
    volume_label = _("Reserve held, MW·h")
    flow = Flow(State.DRAWN_UP, operator_first_steps(None) | invoicing_steps(BINDING, None))
    terms = events.PAY_TERMS
    wording = Wording(service="Допоміжні послуги з надання резервів", short="допоміжні послуги", **_PARTY)

    def mark(self, case: Case) -> str:
        return "AS"

    def qualifier(self, line: Mapping[str, Any]) -> str:
        return Service(line["service"]).label

    def papers(self, issued: IssuedAct, figures: Figures) -> Papers:
        position: Position = figures.source
        statement = statement_json(
            position.period.first_date, figures.vat_percent.scaleb(-2), position.hours, {}
        )
        context = {"report": position.report, "lines": lines_of(position.hours), "notes": all_notes()}
        workbook = to_xlsx(hours_sheet(position.hours), notes_sheet(all_notes()))
        return Papers("monitoring/pdf/pay_act.html", context, statement, workbook)

    def doubts_before_payment(self, case: Case) -> list[Fault]:
        if not days_of(Period.of(case)).filter(is_current=False).exists():
            return []
        return [
            Fault(
                code="being_judged",
                message=gettext("The decade's inputs have changed, and it is being judged again."),
            )
        ]

    def follow_prices(self, *, since: date, until: date | None, now: datetime) -> None:
        """Only VAT bears on it."""
        periods = Period.objects.filter(
            first_date__range=(Decade.containing(since).first_date, until or LAST_DATE)
        )
        for period in periods.filter(acts__isnull=False).distinct():
            following.follow_period(period, now=now)


class PenaltyKind(DecadeKind):
    code = PENALTY
    title = _("Penalty for reserves not provided")
    has_vat = False
    volume_label = ""
    flow = Flow(State.DRAWN_UP, operator_first_steps(None))
    terms = events.PENALTY_TERMS
    wording = Wording(
        service="Плата за невідповідність надання допоміжних послуг",
        short="невідповідність надання допоміжних послуг",
        workbook="перелік нарахувань",
        workbook_name="penalties.xlsx",
        **_PARTY,
    )

    def mark(self, case: Case) -> str:
        return "A-D"

    def papers(self, issued: IssuedAct, figures: Figures) -> Papers:
        position: Position = figures.source
        statement = statement_json(position.period.first_date, figures.vat_percent, [], position.charged)
        rows = [(each.unit.code, each.amount, each.reason) for each in position.penalties]
        context = {"report": position.report, "penalties": rows, "notes": pay_notes()}
        return Papers("monitoring/pdf/penalty_act.html", context, statement, to_xlsx(penalties_sheet(rows)))
