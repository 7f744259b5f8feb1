from datetime import datetime

from auctions.appeals import events, services
from auctions.appeals.models import Appeal, Stage
from core.accounts.roles import Permission
from core.accounts.selectors import staff_with
from core.audit.services import record
from core.installation.uptime import down_since


@events.CLOSE.on_outage
def tell_of_outage(appeal: Appeal, *, at: datetime, due_at: datetime | None = None) -> None:
    readers = [*staff_with(Permission.RUN_AUCTIONS), *services.traders_of(appeal)]
    record(events.ENDED_IN_OUTAGE, subject=appeal, actor=None, now=at, notify=readers, due_at=due_at)


@events.CLOSE.on_due
def close_by_silence(appeal: Appeal, *, due_at: datetime, now: datetime) -> None:
    if down_since(due_at, now=now):
        tell_of_outage(appeal, at=due_at)
    services.store_ending(appeal, Stage.TACITLY_CLOSED, letter="", actor=None, now=due_at)
