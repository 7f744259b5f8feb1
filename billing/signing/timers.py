from datetime import datetime

from billing.acts.events import INFORM, INFORMATION_MISSING
from billing.acts.models import Act
from billing.cases.chasing import start_chase
from billing.payments.events import REFUND
from core.audit.services import record

REFUND.on_due(start_chase)


@INFORM.on_overdue
def report_missing_answer(act: Act, *, due_at: datetime) -> None:
    record(INFORMATION_MISSING, subject=act, actor=None, now=due_at, notify=act.case.side(is_operator=True))
