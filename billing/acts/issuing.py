"""Makes an act from the figures that its kind gives."""

from datetime import datetime
from typing import Any, NamedTuple
from uuid import UUID

from django.db import transaction
from django.utils.translation import gettext as _

from billing.acts import events
from billing.acts.documents import file_stem, render_act
from billing.acts.models import Act, IssuedAct
from billing.acts.parties import copy_parties, missing_details
from billing.cases.kinds import Figures
from billing.cases.models import Case
from billing.rules.flow import BINDING
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.services import record
from core.db.locks import locked
from core.files.services import store_document
from core.rules.field_checks import invalid
from core.rules.refusals import OutOfOrder
from core.rules.trading_time import kyiv_date
from core.signatures.jobs import prepare_for_signing

USUAL_REASON = "уточнено вихідні дані розрахунку"


class Draft(NamedTuple):
    """The act that would be issued now, unsaved."""

    act: Act
    issued: IssuedAct
    figures: Figures

    @property
    def identity(self) -> str:
        """Equal for two drafts that would make the same act."""
        issued = self.issued
        return f"{issued.number} {issued.inputs_digest} {issued.corrects_id} {issued.basis_id}"


class Particulars(NamedTuple):
    """What the issuer may add. The signer is the company's, and is the Register's by default."""

    signer_name: str = ""
    signer_position: str = ""
    signer_authority: str = ""
    reason: str = ""
    is_dated_at_period_end: bool = False


def issue_act(*, case: Case, actor: User, now: datetime, seen: str | None = None, **particulars: Any) -> Act:
    """A first act, one in place of a refused one, or a correcting one.

    `seen` is the identity of the draft that the actor agreed to.
    """
    draft = draft_act(case, actor=actor, now=now, seen=seen)
    return issue_draft(draft, Particulars(**particulars), actor=actor)


def draft_act(case: Case, *, actor: User, now: datetime, seen: str | None = None) -> Draft:
    _require_issuer(case, actor)
    acts = list(case.acts.select_related("issued"))
    if waiting := [act for act in acts if act.is_open]:
        message = _("Act %s is still open. Withdraw it to issue another.") % waiting[0].issued.number
        raise OutOfOrder("act_open", message)
    figures, signed = case.kind.figures(case, now=now), [act.issued for act in acts if act.binds]
    if faults := missing_details(case):
        raise OutOfOrder("inputs_missing", _("The act can't be issued yet."), faults=faults)
    if signed and signed[-1].outcome_digest == figures.outcome_digest:
        message = _("Act %s already covers these hours, and there is nothing to correct.") % signed[-1].number
        raise OutOfOrder("already_settled", message)
    issued = IssuedAct(
        number=_number(case, len(acts) + 1),
        date=kyiv_date(now),
        corrects=signed[-1] if signed else None,
        parties=copy_parties(case, figures),
        lines=figures.lines,
        vat_percent=figures.vat_percent,
        inputs_digest=figures.inputs_digest,
        outcome_digest=figures.outcome_digest,
        basis=figures.basis,
        created_by=actor,
        created_at=now,
        **figures.totals._asdict(),
    )
    act = Act(case=case, serial=len(acts) + 1, correction=len(signed), state=case.kind.flow.first)
    draft = Draft(act, issued, figures)
    require_same(draft, seen)
    return draft


def require_same(draft: Draft, seen: str | None) -> None:
    if seen is not None and seen != draft.identity:
        message = _("The inputs have changed, so no act was issued. Check the figures again.")
        raise OutOfOrder("inputs_changed", message)


def issue_draft(draft: Draft, particulars: Particulars, *, actor: User, act_id: UUID | None = None) -> Act:
    act, issued, figures = draft
    case, now = act.case, issued.created_at
    fill_in(draft, particulars)
    # Rendering takes seconds, and on SQLite a transaction would keep offers waiting that long.
    files = render_act(case, issued, figures)
    with transaction.atomic():
        draft_act(locked(case), actor=actor, now=now, seen=draft.identity)
        issued.pdf, issued.statement, issued.workbook = (
            store_document(
                content, name=f"{file_stem(issued)}.{extension}", company_id=case.provider_id, now=now
            )
            for content, extension in zip(files, ("pdf", "json", "xlsx"), strict=True)
        )
        prepare_for_signing(issued.pdf, now=now)
        issued.save()
        act.pk, act.issued = act_id or act.pk, issued
        act.save()
        is_theirs_to_sign = actor.is_operator and not case.kind.flow.starts_with_operator
        readers, details = case.accountants if is_theirs_to_sign else (), {"sha256": issued.pdf.sha256}
        record(
            events.ACT_ISSUED,
            subject=act,
            actor=actor,
            now=now,
            reason=issued.reason,
            details=details,
            notify=readers,
        )
    return act


def fill_in(draft: Draft, particulars: Particulars) -> None:
    issued, party = draft.issued, draft.issued.parties["provider"]
    signer = {key: text.strip() for key, text in particulars._asdict().items() if key.startswith("signer_")}
    if signer["signer_name"] not in ("", party["signer_name"]):
        party["signer_authority"] = ""  # The Register's is another person's.
    party |= {key: text for key, text in signer.items() if text}
    if issued.corrects:
        issued.reason = particulars.reason.strip() or USUAL_REASON
    if particulars.is_dated_at_period_end:
        if issued.corrects:
            message = _("A correcting act bears the day on which it is issued.")
            raise invalid("is_dated_at_period_end", message)
        issued.date = min(issued.date, draft.act.case.last_date)


def _require_issuer(case: Case, actor: User) -> None:
    """The party that signs first issues the act. The operator may start any correction."""
    is_operators = case.kind.flow.starts_with_operator
    if not (actor.is_operator or is_operators):
        require(actor, Permission.ACCOUNT, company_id=case.provider_id)
        return
    require(actor, Permission.SETTLE)
    if not (is_operators or case.acts.filter(state__in=BINDING).exists()):
        raise OutOfOrder("no_signed_act", _("No act of this period is signed by both parties."), clause="8.1")


def _number(case: Case, serial: int) -> str:
    """The company's code, the period's first day, the kind's mark if it has one, and a serial: 99000012-270111/1."""
    parts = case.provider.edrpou, f"{case.first_date:%y%m%d}", case.kind.mark(case).replace("-", "")
    return f"{'-'.join(filter(None, parts))}/{serial}"
