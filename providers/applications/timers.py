from datetime import datetime

from core.accounts.roles import Permission
from core.accounts.selectors import staff_with
from core.audit.services import record
from providers.applications import events
from providers.applications.models import Application, Stage
from providers.applications.stages import move
from providers.register.selectors import administrators_of


@events.MEND.on_due
def lapse(application: Application, *, due_at: datetime, now: datetime) -> None:
    move(application, Stage.LAPSED, now=due_at)
    readers = [*administrators_of(application.provider), *staff_with(Permission.KEEP_REGISTER)]
    record(events.LAPSED, subject=application, actor=None, now=due_at, notify=readers)
