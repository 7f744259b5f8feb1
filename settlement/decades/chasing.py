"""The officers' task for as long as a provider is late with its act or a refund."""

from datetime import datetime

from django.db import transaction
from django.utils.translation import gettext as _

from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.services import record
from core.db.locks import locked
from core.deadlines import services as deadlines
from core.rules.refusals import OutOfOrder, required_text
from settlement import events
from settlement.decades.models import Settlement
from settlement.decades.terms import meet_all, remind

CHASED = (events.SEND_ACT, events.SEND_NEW_ACT, events.REFUND)


def is_overdue(settlement: Settlement, *, now: datetime) -> bool:
    return deadlines.running(settlement, *CHASED).filter(due_at__lte=now).exists()


def start_chase(settlement: Settlement, *, due_at: datetime, now: datetime) -> None:
    """With the settlement locked."""
    if is_overdue(settlement, now=due_at):
        remind(events.CHASE, subject=settlement, settlement=settlement, now=due_at)


def end_chase(settlement: Settlement, *, now: datetime) -> None:
    if not is_overdue(settlement, now=now):
        meet_all(settlement, events.CHASE, now=now)


@transaction.atomic
def chase(*, settlement: Settlement, message: str, actor: User, now: datetime) -> None:
    """The task then comes back with a new term, until the provider has done its part."""
    require(actor, Permission.SETTLE)
    if not is_overdue(locked(settlement), now=now):
        raise OutOfOrder("nothing_overdue", _("The provider has nothing overdue in this decade."))
    message = required_text(message, field="message", message=_("Write the message."))
    meet_all(settlement, events.CHASE, now=now)
    record(
        events.PROVIDER_CHASED,
        subject=settlement,
        actor=actor,
        now=now,
        reason=message,
        notify=settlement.accountants,
    )
    start_chase(settlement, due_at=now, now=now)
