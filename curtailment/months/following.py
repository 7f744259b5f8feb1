"""Keeps a month's claims, acts and terms in step with its inputs."""

from datetime import date, datetime
from uuid import UUID

from django.utils.translation import gettext as _

from billing.acts.models import Act
from billing.cases.kinds import Figures
from billing.cases.models import Case
from billing.cases.pairs import hold
from billing.cases.terms import ask_for_act, remind, start_term
from billing.payments.following import follow_signed_acts
from billing.signing.closing import withdraw_outdated
from core.audit.services import record
from core.cautions import caution
from core.deadlines import services as deadlines
from core.rules.refusals import Fault
from curtailment.months import events
from curtailment.months.figures import figures_if_ready
from curtailment.months.inputs import Inputs
from curtailment.months.models import Claim, Month
from curtailment.rules.sides import Side


def open_month(provider_id: UUID, first_date: date) -> Month:
    """With `SEVERAL_CASES` held."""
    return Month.open(provider_id, first_date, pay=Side.COMPENSATION, penalty=Side.PENALTY)


def follow_month(month: Month, *, now: datetime) -> None:
    """After any change to its commands, units, metering or claims."""
    inputs = Inputs.load(hold(month))
    for case in month.cases:
        review_case(case, inputs, now=now)
        follow_signed_acts(case, now=now)
    # After the acts, since withdrawing an act of nothing drops all its case's terms.
    _follow_claims(inputs, now=now)
    _publish(inputs)


def _follow_claims(inputs: Inputs, *, now: datetime) -> None:
    month = inputs.month
    if (claim := inputs.waiting) and claim.basis != inputs.basis:
        caution(
            [Fault(code="outdates_claim", message=_("This ends the review of the claim for %s.") % month)]
        )
        claim.state = Claim.State.OUTDATED
        claim.save()
        deadlines.drop(claim.review_deadline, now=now)
    asks = deadlines.running(month, events.SEND_CLAIM, events.SEND_NEW_CLAIM)
    if not inputs.rows or inputs.waiting or inputs.is_checked:
        deadlines.drop_all(month, events.SEND_CLAIM, events.SEND_NEW_CLAIM, now=now)
    elif asks.exists():
        return
    elif not inputs.claims and now < month.claim_due_at:
        start_term(
            events.SEND_CLAIM,
            subject=month,
            case=month,
            event_date=month.last_date,
            due_at=month.claim_due_at,
            now=now,
        )
    elif not inputs.claims:  # Its commands were entered after the 7th, which isn't the producer's fault.
        remind(events.SEND_CLAIM, subject=month, case=month, now=now)
    else:
        caution(
            [Fault(code="needs_claim", message=_("The producer must then send a new claim for %s.") % month)]
        )
        due_at = remind(events.SEND_NEW_CLAIM, subject=month, case=month, now=now).due_at
        record(
            events.CLAIM_OUTDATED, subject=month, actor=None, now=now, notify=month.accountants, due_at=due_at
        )


def _publish(inputs: Inputs) -> None:
    """While a new claim is awaited, the public sees the last figures that were accepted."""
    month, sums = inputs.month, dict[str, list[int]]()
    if inputs.rows:
        if not (inputs.accepted and inputs.is_checked):
            return
        lines = inputs.calculate(inputs.accepted.undelivered).lines
        for row, line in zip(inputs.commands, lines, strict=True):
            pair = sums.setdefault(inputs.units[row.unit_id].technology, [0, 0])
            pair[0] += line.command.undelivered
            pair[1] += line.compensation
    month.published = sums
    month.save(update_fields=["published"])


def is_outdated(act: Act, figures: Figures | None) -> bool:
    return figures is None or figures.outcome_digest != act.issued.outcome_digest


def review_case(case: Case, inputs: Inputs, *, now: datetime) -> None:
    """With the case locked."""
    figures = figures_if_ready(Side(case.kind_code), inputs, now=now)
    acts = list(case.acts.select_related("issued"))
    for act in acts:
        if act.is_open and is_outdated(act, figures):
            withdraw_outdated(act, now=now)
    if signed := [act for act in acts if act.binds]:
        _follow_correction(
            case, signed[-1], inputs, figures, is_under_way=any(act.is_open for act in acts), now=now
        )
    else:
        _follow_first_act(case, acts, inputs, figures, now=now)
    case.save(
        update_fields=["is_void", "act_deadline", "needs_correction", "supported_gross", "uncontested_gross"]
    )


def _follow_first_act(
    case: Case, acts: list[Act], inputs: Inputs, figures: Figures | None, *, now: datetime
) -> None:
    """An act of nothing may be issued, but nobody is asked for it."""
    terms, month = case.kind.terms, inputs.month
    case.is_void = not inputs.rows or (figures is not None and not figures.totals.gross)
    if case.is_void:
        deadlines.drop_all(case, terms.act, terms.new_act, now=now)
    elif not (any(act.is_open for act in acts) or deadlines.running(case, terms.act, terms.new_act).exists()):
        if acts or (case.act_deadline and now >= month.acts_due_at):
            ask_for_act(case, now=now)
        else:
            case.act_deadline = start_term(
                terms.act,
                subject=case,
                case=case,
                event_date=month.last_date,
                due_at=month.acts_due_at,
                now=now,
            )


def _follow_correction(
    case: Case, signed: Act, inputs: Inputs, figures: Figures | None, *, is_under_way: bool, now: datetime
) -> None:
    was_needed, case.is_void = case.needs_correction, False
    case.needs_correction = is_outdated(signed, figures)
    _bound_payment(case, inputs, figures)
    if not (case.needs_correction and figures):
        deadlines.drop_all(case, case.kind.terms.new_act, now=now)
    elif not is_under_way:
        ask_for_act(case, now=now)
    if case.needs_correction and not was_needed:
        message = _("Act %s is in force, and will then need a correcting act.")
        caution([Fault(code="needs_correction", message=message % signed)])
        record(events.CORRECTION_NEEDED, subject=case, actor=None, now=now, notify=case.both_sides)


def _bound_payment(case: Case, inputs: Inputs, figures: Figures | None) -> None:
    """What a correction will take away stops being payable at once, and what awaits a new claim waits with it.

    Metering that the operator hasn't checked takes nothing off a signed penalty.
    """
    case.supported_gross = case.uncontested_gross = None
    if not case.needs_correction:
        return
    if figures and (inputs.is_checked or not inputs.rows):
        case.supported_gross = figures.totals.gross
    elif case.kind_code == Side.COMPENSATION:
        case.uncontested_gross = inputs.standing_totals().gross
