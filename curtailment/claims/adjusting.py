"""What a settlement officer may change in a month without the producer."""

from datetime import datetime

from django.db import transaction
from django.utils.translation import gettext as _

from billing.cases.models import SEVERAL_CASES
from billing.cases.pairs import hold
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.services import record
from core.cautions import together
from core.db.locks import lock
from core.deadlines import services as deadlines
from core.deadlines.models import Deadline
from core.rules.refusals import OutOfOrder, required_text
from curtailment.claims.services import claimable
from curtailment.log.models import Command
from curtailment.months import events
from curtailment.months.following import follow_month
from curtailment.months.inputs import Inputs
from curtailment.months.models import Claim, Month
from curtailment.months.selectors import month_of


@transaction.atomic
def waive_penalty(
    *, command: Command, reason: str, is_waived: bool = True, actor: User, now: datetime
) -> None:
    """Whole periods can overstate a short command's output. A waiver is taken back with a reason too."""
    require(actor, Permission.SETTLE)
    reason = required_text(reason, field="reason", message=_("Give the reason."))
    lock(SEVERAL_CASES, shared=True)
    command.refresh_from_db()  # The dispatcher may have moved it to another month.
    month = hold(month_of(command))
    command.refresh_from_db(fields=["waiver"])
    if command.is_cancelled:
        raise OutOfOrder("command_cancelled", _("This command was cancelled."))
    if bool(command.waiver) == is_waived:
        raise OutOfOrder("unchanged", _("Nothing was changed."))
    command.waiver = reason if is_waived else ""
    command.save(update_fields=["waiver"])
    event = events.PENALTY_WAIVED if is_waived else events.PENALTY_RESTORED
    record(
        event, subject=month, actor=actor, now=now, reason=f"{command}: {reason}", notify=month.accountants
    )
    with together():
        follow_month(month, now=now)


def missed_new_claim(inputs: Inputs, *, now: datetime) -> Deadline | None:
    """The term that the producer has let pass, since its accepted claim was overtaken."""
    term = deadlines.running(inputs.month, events.SEND_NEW_CLAIM).first()
    return term if inputs.accepted and term and term.has_passed(now) else None


@transaction.atomic
def settle_without_claim(*, month: Month, reason: str, actor: User, now: datetime) -> Claim:
    """A producer that was paid too much can't stop the correction by sending no new claim.

    A changed command gets its estimate, but no more than was accepted for it. The producer may still claim anew.
    """
    require(actor, Permission.SETTLE)
    reason = required_text(reason, field="reason", message=_("Give the reason."))
    inputs = Inputs.load(hold(month))
    if not (inputs.accepted and (term := missed_new_claim(inputs, now=now))):
        raise OutOfOrder("claim_not_overdue", _("The producer isn't late with a new claim."))
    standing, accepted, pairs = inputs.standing(inputs.accepted), inputs.accepted.undelivered, {}
    for each in claimable(inputs, now=now):
        key = str(each.command.pk)
        pairs[key] = standing.get(key, min(accepted.get(key, 0), each.estimated or 0)), each.estimated
    deadlines.drop(term, now=now)
    claim = month.claims.create(
        serial=len(inputs.claims) + 1,
        state=Claim.State.ACCEPTED,
        figures=pairs,
        basis=inputs.basis,
        net=inputs.calculate({key: pair[0] for key, pair in pairs.items()}).totals.net,
        created_by=actor,
        created_at=now,
        decided_by=actor,
        decided_at=now,
        remarks=reason,
    )
    record(events.CLAIM_CUT, subject=month, actor=actor, now=now, reason=reason, notify=month.accountants)
    follow_month(month, now=now)
    return claim
