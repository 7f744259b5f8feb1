from datetime import datetime

from core.accounts.roles import Permission
from core.accounts.selectors import administrators_of, staff_with
from core.audit.services import record
from providers.applications import events
from providers.applications.models import Application, Stage
from providers.applications.stages import move


@events.MEND.on_due
def lapse(application: Application, *, due_at: datetime, now: datetime) -> None:
    move(application, Stage.LAPSED, now=due_at)
    readers = [*administrators_of(application.provider_id), *staff_with(Permission.KEEP_REGISTER)]
    record(events.LAPSED, subject=application, actor=None, now=due_at, notify=readers)
