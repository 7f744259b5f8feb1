"""A producer's claim and the operator's answer (5.20.1)."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from uuid import UUID

from django.core.files import File
from django.db import transaction
from django.utils.translation import gettext as _

from billing.cases.models import SEVERAL_CASES
from billing.cases.pairs import hold
from billing.cases.terms import remind, start_term
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.services import record
from core.cautions import caution, together
from core.db.locks import lock
from core.deadlines import services as deadlines
from core.files.kinds import DOCUMENT
from core.files.services import store_upload
from core.rules import formats
from core.rules.digests import digest
from core.rules.field_checks import invalid
from core.rules.refusals import Fault, OutOfOrder, required_text
from core.rules.statements import refuse_faults
from core.rules.trading_time import kyiv_date
from curtailment.months import events
from curtailment.months.figures import require_ended
from curtailment.months.following import follow_month
from curtailment.months.inputs import Inputs
from curtailment.months.models import Claim, Month
from curtailment.months.proposals import Proposal, proposals


def claimable(inputs: Inputs, *, now: datetime) -> list[Proposal]:
    """Refuses while no claim could be sent."""
    if not inputs.rows:
        raise OutOfOrder("no_commands", _("The month has no commands."))
    require_ended(inputs, now)
    if inputs.waiting:
        raise OutOfOrder(
            "claim_waiting", _("The operator hasn't answered the last claim yet."), clause="5.20.1"
        )
    proposed = proposals(inputs)
    faults = [*inputs.tariff_faults, *(fault for each in proposed for fault in each.faults)]
    refuse_faults(_("The month can't be calculated."), faults)
    return proposed


def identity(proposed: Iterable[Proposal]) -> str:
    return digest([(each.command.pk, each.estimated) for each in proposed])


@transaction.atomic
def send_claim(
    *,
    month: Month,
    figures: Mapping[str, int] | None = None,
    explanation: str = "",
    evidence: Sequence[File] = (),
    seen: str | None = None,
    actor: User,
    now: datetime,
) -> Claim:
    """`figures` has the producer's own watt-hours by a command's id. For the other commands it accepts the estimate.

    `seen` is the `identity` of the estimates that it was shown. A late claim is taken, and marked.
    """
    require(actor, Permission.ACCOUNT, company_id=month.provider_id)
    inputs = Inputs.load(hold(month))
    proposed = claimable(inputs, now=now)
    if seen is not None and seen != identity(proposed):
        raise OutOfOrder(
            "inputs_changed", _("The estimates have changed, so nothing was sent. Check the figures again.")
        )
    pairs = _pairs(proposed, figures or {})
    calculation = inputs.calculate({key: claimed for key, (claimed, _estimated) in pairs.items()})
    last = inputs.claims[-1] if inputs.claims else None
    if (
        last
        and last == inputs.accepted
        and inputs.is_checked
        and inputs.standing(last) == {key: pair[0] for key, pair in pairs.items()}
    ):
        raise OutOfOrder("already_accepted", _("The operator has already accepted these very figures."))
    own = {key: claimed for key, (claimed, estimated) in pairs.items() if claimed and claimed != estimated}
    kept = list(last.evidence.all()) if last and own and own.items() <= last.own_figures.items() else []
    if own:
        message = _("Explain your own figures, and attach the evidence for them.")
        explanation = required_text(explanation, field="explanation", message=message)
        if not (evidence or kept):
            raise invalid("evidence", message, code="required")
    first_term = deadlines.running(month, events.SEND_CLAIM).first()
    # A command that outlasts the term leaves the producer no way to keep it.
    is_late = bool(first_term and first_term.has_passed(now) and not first_term.has_passed(inputs.ends_at))
    deadlines.meet_all(month, events.SEND_CLAIM, events.SEND_NEW_CLAIM, now=now)
    review = start_term(events.REVIEW_CLAIM, subject=month, case=month, now=now)
    claim = Claim.objects.create(
        month=month,
        serial=len(inputs.claims) + 1,
        figures=pairs,
        basis=inputs.basis,
        net=calculation.totals.net,
        explanation=explanation.strip(),
        is_late=is_late,
        review_deadline=review,
        created_by=actor,
        created_at=now,
    )
    files = [
        store_upload(each, kind=DOCUMENT, actor=actor, now=now, company_id=month.provider_id)
        for each in evidence
    ]
    claim.evidence.set([*kept, *files])
    details = {"claim": claim.serial, "sha256": digest(pairs), "is_late": claim.is_late}
    readers, due_at = month.side(is_operator=True), review.due_at
    record(
        events.CLAIM_SENT, subject=month, actor=actor, now=now, details=details, notify=readers, due_at=due_at
    )
    return claim


def _pairs(proposed: Sequence[Proposal], figures: Mapping[str, int]) -> dict[str, tuple[int, int | None]]:
    if figures.keys() - {str(each.command.pk) for each in proposed}:
        raise invalid(
            "figures", _("A figure is for a command that this month doesn't have."), code="unknown_command"
        )
    pairs, faults = {}, []
    for each in proposed:
        command = each.command
        claimed = figures.get(str(command.pk), each.estimated)
        if (claimed is None and not command.force_majeure) or (claimed or 0) < 0:
            message = _("Give your own figure, of 0 or more, for the command from %s.") % formats.exact_clock(
                command.starts_at
            )
            message, day = f"{message} {each.no_estimate}".strip(), kyiv_date(command.starts_at)
            faults.append(Fault(code="no_figure", message=message, unit=command.unit.code, date=day))
        pairs[str(command.pk)] = claimed or 0, each.estimated
    refuse_faults(_("The month can't be calculated."), faults)
    return pairs


@transaction.atomic
def decide_claims(
    *, claim_ids: Iterable[UUID], accepts: bool, remarks: str = "", actor: User, now: datetime
) -> list[Claim]:
    """All of them or none."""
    require(actor, Permission.SETTLE)
    lock(SEVERAL_CASES)
    wanted = set(claim_ids)
    claims = list(Claim.objects.filter(pk__in=wanted, state=Claim.State.SENT).select_related("month"))
    if not wanted:
        raise invalid("claims", _("Choose at least one claim."))
    if len(claims) < len(wanted):
        raise OutOfOrder(
            "claim_not_waiting", _("A chosen claim no longer waits for an answer, so none was decided.")
        )
    if not accepts:
        remarks = required_text(
            remarks, field="remarks", message=_("Say why the claim is returned."), clause="5.20.1"
        )
    with together():
        if remarks.strip() and (readers := len({claim.month.provider_id for claim in claims})) > 1:
            message = _("These remarks go to several producers: %s. They should name none of them.")
            caution([Fault(code="shared_remarks", message=message % readers)])
        for claim in claims:
            _decide(claim, accepts, remarks.strip(), actor, now)
    return claims


def _decide(claim: Claim, accepts: bool, remarks: str, actor: User, now: datetime) -> None:
    month = hold(claim.month)
    claim.state = Claim.State.ACCEPTED if accepts else Claim.State.RETURNED
    claim.decided_by, claim.decided_at, claim.remarks = actor, now, remarks
    claim.save()
    deadlines.meet(claim.review_deadline, now=now)
    must_mend = not (accepts or Inputs.load(month).is_checked)
    due_at = remind(events.SEND_NEW_CLAIM, subject=month, case=month, now=now).due_at if must_mend else None
    event = events.CLAIM_ACCEPTED if accepts else events.CLAIM_RETURNED
    record(
        event, subject=month, actor=actor, now=now, reason=remarks, notify=month.accountants, due_at=due_at
    )
    follow_month(month, now=now)
