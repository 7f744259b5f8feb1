from datetime import datetime

from auctions.results.awards import on_final
from core.accounts.roles import Permission
from core.accounts.selectors import staff_with
from core.audit.services import record
from settlement import events
from settlement.acts.models import Act
from settlement.decades.services import open_settlements

on_final(open_settlements)


@events.INFORM.on_overdue
def report_missing_answer(act: Act, *, due_at: datetime) -> None:
    officers = staff_with(Permission.SETTLE)
    record(events.INFORMATION_MISSING, subject=act, actor=None, now=due_at, notify=officers)
