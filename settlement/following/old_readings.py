"""A decade signed under release 1.0.0 that today's readings would settle otherwise. An officer decides."""

from copy import copy
from datetime import datetime

from django.db import transaction
from django.utils.translation import gettext as _

from billing.cases.models import Case
from billing.cases.terms import remind
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.accounts.selectors import staff_with
from core.audit.services import record
from core.db.locks import locked
from core.deadlines import services as deadlines
from core.deadlines.models import Deadline
from core.deadlines.services import meet_all
from core.rules.refusals import Fault, OutOfOrder, required_text
from settlement.decades import events
from settlement.decades.models import Settlement
from settlement.inputs.loading import Inputs, load_inputs
from settlement.rules.digests import awards_digest


def report_old_readings(inputs: Inputs, *, now: datetime) -> None:
    """With the settlement locked."""
    settlement = inputs.settlement
    if settlement.whole_results_until is None:
        return
    afresh = copy(settlement)
    afresh.whole_results_until = afresh.pays_vat = None
    if _terms(load_inputs(afresh)) != _terms(inputs):
        due_at = remind(events.DECIDE_READINGS, subject=settlement, case=settlement, now=now).due_at
        officers = staff_with(Permission.SETTLE)
        record(
            events.READINGS_DIFFER, subject=settlement, actor=None, now=now, notify=officers, due_at=due_at
        )


def _terms(inputs: Inputs) -> object:
    statement = inputs.statement
    return awards_digest(statement), statement.vat_rate, inputs.output_left


def doubts_about_old_readings(settlement: Case) -> list[Fault]:
    """Another provider's decade too, since both may hold the same hour."""
    same_days = Settlement.objects.filter(first_date=settlement.first_date).values("pk")
    undecided = Deadline.objects.filter(
        term_code=events.DECIDE_READINGS.code, state=Deadline.State.RUNNING, subject_id__in=same_days
    )
    message = _(
        "%s was signed under readings that have since changed, and nobody has decided whether it stands. An hour may be in two providers' acts."
    )
    return [
        Fault(code="readings_differ", message=message % each.subject_label)
        for each in undecided.order_by("subject_label")
    ]


@transaction.atomic
def keep_old_readings(*, settlement: Settlement, reason: str, actor: User, now: datetime) -> None:
    require(actor, Permission.SETTLE)
    if not deadlines.running(locked(settlement), events.DECIDE_READINGS).exists():
        raise OutOfOrder("nothing_to_decide", _("Nothing waits to be decided about this decade's readings."))
    reason = required_text(reason, field="reason", message=_("Give the reason."))
    meet_all(settlement, events.DECIDE_READINGS, now=now)
    record(events.READINGS_KEPT, subject=settlement, actor=actor, now=now, reason=reason)
