"""The reserve act, as `billing` sees it."""

from collections.abc import Mapping
from datetime import date, datetime
from typing import Any

from django.utils.translation import gettext_lazy as _

from billing.acts.models import Act, IssuedAct
from billing.cases.kinds import Figures, Kind, Papers, Terms, Wording
from billing.cases.models import Case
from billing.rules.flow import Step
from billing.signatures.selectors import provider_signature
from core.accounts.models import User
from core.audit.services import record
from core.db.locks import locked
from core.files.models import StoredFile
from core.rules.editions import DEFAULT_EDITION, edition
from core.rules.plant import Fuel
from core.rules.refusals import Fault, OutOfOrder, Refusal
from core.rules.trading_time import LAST_DATE, Decade
from settlement.acts.documents import act_papers
from settlement.acts.figures import checked_figures
from settlement.decades import events
from settlement.decades.models import RESERVE, Settlement
from settlement.decades.selectors import pending_auctions
from settlement.following import services as following
from settlement.following.old_readings import doubts_about_old_readings
from settlement.inputs.fuel_checks import changes_after_evidence
from settlement.inputs.loading import load_inputs
from settlement.rules.act_flow import FLOW


class ReserveKind(Kind):
    code = RESERVE
    title = _("Replacement reserve")
    route = "settlement"
    model_name = "settlement"
    act_template = "settlement/act.html"
    issue_template = "settlement/issue.html"
    flow = FLOW
    terms = Terms(events.SEND_ACT, events.SEND_NEW_ACT, events.REVIEW_ACT, events.PAY)
    wording = Wording(
        service="Допоміжна послуга із забезпечення резервів заміщення з метою забезпечення безпеки постачання (ДП РЗ)",
        short="ДП РЗ",
        company="Виконавець (ПДП)",
        operator="Замовник (ОСП)",
        for_company="Від Виконавця",
        for_operator="Від Замовника",
    )

    def last_date(self, first_date: date) -> date:
        return Decade(first_date).last_date

    def mark(self, case: Case) -> str:
        return "" if case.edition_code == DEFAULT_EDITION.code else case.edition_code

    def figures(self, case: Case, *, now: datetime) -> Figures:
        return checked_figures(Settlement.of(case), now=now)

    def papers(self, issued: IssuedAct, figures: Figures) -> Papers:
        return act_papers(figures.source, figures.remarks)

    def qualifier(self, line: Mapping[str, Any]) -> str:
        return Fuel(line["fuel"]).label

    def is_outdated(self, act: Act) -> bool:
        return following.is_outdated(act, load_inputs(Settlement.of(act.case)))

    def review(self, case: Case, *, now: datetime) -> None:
        following.review(Settlement.of(case), now=now)

    def follow_prices(self, *, since: date, until: date | None, now: datetime) -> None:
        days = Decade.containing(since).first_date, until or LAST_DATE
        settlements = list(Settlement.objects.filter(first_date__range=days))
        for settlement in settlements:
            if locked(settlement).acts.exists():
                following.follow_inputs(settlement, now=now, mends_own_slip=True)
        for first_date in sorted({settlement.first_date for settlement in settlements}):
            following.follow_price_task(first_date, now=now)

    def announce_day_ahead_price(self, first_date: date, *, actor: User, now: datetime) -> None:
        for each in Settlement.objects.filter(first_date=first_date):
            if each.edition.cost_price:
                record(events.PRICES_READY, subject=each, actor=actor, now=now, notify=each.accountants)

    def signed_inputs(self, act: Act) -> list[StoredFile]:
        """The act's own metering, and the one in force if the signature on that was rejected."""
        if (own := act.issued.basis) is None:
            return []
        # Any later version gives the same volumes, or the act would be withdrawn.
        later = None if provider_signature(own) else Settlement.of(act.case).metering_versions.last()
        return [own, later.document] if later else [own]

    def bars(self, case: Case, step: Step) -> Refusal | None:
        if step != Step.ASK or edition(case.edition_code).has_information_requests:
            return None
        message = _("Edition %s has no request for information. Sign the act, or refuse it.")
        return OutOfOrder("not_in_edition", message % case.edition_code, clause="8.2")

    def doubts_before_payment(self, case: Case) -> list[Fault]:
        return doubts_about_old_readings(case)

    def page_context(self, case: Case) -> dict[str, Any]:
        settlement = Settlement.of(case)
        return {
            "pending_auctions": lambda: pending_auctions(settlement),
            "evidence_notes": lambda: changes_after_evidence(settlement),
        }
