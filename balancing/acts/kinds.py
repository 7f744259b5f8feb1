"""The acts of purchase and sale, as `billing` sees them. Each states one report, so its figures never change."""

from datetime import date, datetime
from typing import Any, ClassVar

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from balancing.acts import events
from balancing.escrow.models import IS_WAITING, Transfer
from balancing.escrow.posting import post_transfers
from balancing.parties.models import Market
from balancing.reports.arithmetic import settle
from balancing.reports.documents import notes_on, statement_of, workbook_of
from balancing.reports.issuing import case_kind
from balancing.reports.selectors import report_of
from balancing.rules.months import month_of
from billing.acts.models import Act, IssuedAct
from billing.cases.kinds import Figures, Kind, Papers, Wording
from billing.cases.models import Case
from billing.rules.debts import NOTHING
from billing.rules.flow import Flow, State, operator_first_steps
from core.rules import formats
from core.rules.refusals import Fault
from core.rules.totals import Totals
from core.rules.trading_time import kyiv_date

CREDIT, DEBIT, SHARE = "credit", "debit", "share"


class SaleKind(Kind):
    route = "balancing-case"
    flow = Flow(State.DRAWN_UP, operator_first_steps("5.9"))
    has_own_bank = is_signed_one_way = True
    act_template = "balancing/act.html"
    lines_template = "balancing/parts/act_lines.html"
    letters: ClassVar[str]

    def last_date(self, first_date: date) -> date:
        return month_of(first_date).period.last_date

    def mark(self, case: Case) -> str:
        return f"{self.letters}-C{case.edition_code}" if case.edition_code else self.letters

    def figures(self, case: Case, *, now: datetime) -> Figures:
        report = report_of(case)
        credit, debit = report.credit, report.debit
        # The share is a line of its own, though its VAT is in that of its side.
        lines = [
            _line(CREDIT, report.up, credit.net - max(report.share, 0), credit),
            _line(DEBIT, report.down, debit.net - max(-report.share, 0), debit),
            *([_line(SHARE, 0, report.share, NOTHING)] if report.share else []),
        ]
        contracts = case.provider.contracts_for(report.party.role)[-1:]
        return Figures(
            lines=lines,
            totals=credit.less(debit) if case.operator_pays else debit.less(credit),
            vat_percent=report.vat_rate.scaleb(2),
            inputs_digest=report.pk.hex,
            outcome_digest=report.pk.hex,
            contracts=[(each.number, each.joined_date) for each in contracts],
            source=report,
        )

    def papers(self, issued: IssuedAct, figures: Figures) -> Papers:
        report = figures.source
        settled = settle(report)
        statement = statement_of(report, settled) | {
            "payer": "party" if report.totals.gross < 0 else "operator"
        }
        context = {"report": report, "notes": notes_on(report, settled)}
        return Papers("balancing/pdf/act.html", context, statement, workbook_of(report, settled))

    def is_outdated(self, act: Act) -> bool:
        return False

    def review(self, case: Case, *, now: datetime) -> None:
        post_transfers(case, now=now)

    def operator_account(self) -> dict[str, str]:
        return {"iban": Market.load().special_iban, "bank_name": ""}

    def counter_sale(self, issued: IssuedAct) -> Totals:
        side = DEBIT if issued.act.case.operator_pays else CREDIT
        return Totals(*next(each["sale"] for each in issued.lines if each["unit"] == side))

    def payment_event_date(self, case: Case) -> date:
        return kyiv_date(report_of(case).issued_at)

    def doubts_before_payment(self, case: Case) -> list[Fault]:
        message = gettext("%(sum)s UAH is already in order %(number)s, which no statement has confirmed.")
        return [
            Fault(code="already_ordered", message=message % {"sum": formats.uah(each.amount), "number": each})
            for each in Transfer.objects.filter(IS_WAITING, bill__case=case)
        ]

    def page_context(self, case: Case) -> dict[str, Any]:
        return {"report": report_of(case)}


def _line(code: str, volume: int, amount: int, sale: Totals) -> dict[str, Any]:
    return {"unit": code, "name": code, "delivered": volume, "amount": amount, "sale": list(sale)}


class ImbalanceKind(SaleKind):
    code = case_kind(is_brp=True, is_correction=False)
    title = _("Imbalances")
    letters = "IMB"
    terms = events.MONTHLY_TERMS
    wording = Wording(
        service="Електрична енергія для врегулювання небалансів",
        short="небаланси",
        company="СВБ",
        for_company="Від СВБ",
    )


class ImbalanceCorrectionKind(ImbalanceKind):
    code = case_kind(is_brp=True, is_correction=True)
    title = _("Correction of imbalances")
    terms = events.CORRECTION_TERMS


class EnergyKind(SaleKind):
    code = case_kind(is_brp=False, is_correction=False)
    title = _("Balancing energy")
    letters = "BAL"
    terms = events.MONTHLY_TERMS
    wording = Wording(
        service="Балансуюча електрична енергія",
        short="балансуючу енергію",
        company="ППБ",
        for_company="Від ППБ",
    )


class EnergyCorrectionKind(EnergyKind):
    code = case_kind(is_brp=False, is_correction=True)
    title = _("Correction of balancing energy")
    terms = events.CORRECTION_TERMS


KINDS = (ImbalanceKind(), ImbalanceCorrectionKind(), EnergyKind(), EnergyCorrectionKind())
