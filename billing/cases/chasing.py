"""The officers' task for as long as a provider is late with its act or a refund.

A term is chased if `start_chase` is its `on_due`.
"""

from datetime import datetime

from django.db import transaction
from django.utils.translation import gettext as _

from billing.cases import events
from billing.cases.models import Case
from billing.cases.terms import remind
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.services import record
from core.db.locks import locked
from core.deadlines import services as deadlines
from core.deadlines.services import meet_all
from core.rules.refusals import OutOfOrder, required_text


def is_overdue(case: Case, *, now: datetime) -> bool:
    overdue = deadlines.running(case).filter(due_at__lte=now, company_id__isnull=False)
    return any(each.term.handler is start_chase for each in overdue)


def start_chase(case: Case, *, due_at: datetime, now: datetime) -> None:
    """With the case locked."""
    if is_overdue(case, now=due_at):
        remind(events.CHASE, subject=case, case=case, now=due_at)


def end_chase(case: Case, *, now: datetime) -> None:
    if not is_overdue(case, now=now):
        meet_all(case, events.CHASE, now=now)


@transaction.atomic
def chase(*, case: Case, message: str, actor: User, now: datetime) -> None:
    """The task then comes back with a new term, until the provider has done its part."""
    require(actor, Permission.SETTLE)
    if not is_overdue(locked(case), now=now):
        raise OutOfOrder("nothing_overdue", _("The provider has nothing overdue for this period."))
    message = required_text(message, field="message", message=_("Write the message."))
    meet_all(case, events.CHASE, now=now)
    record(
        events.PROVIDER_CHASED,
        subject=case,
        actor=actor,
        now=now,
        reason=message,
        notify=case.accountants,
    )
    start_chase(case, due_at=now, now=now)
