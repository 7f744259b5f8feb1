from collections.abc import Iterable
from datetime import datetime

from balancing.corrections import events
from balancing.corrections.jobs import start_calculating
from balancing.corrections.models import Correction
from balancing.rules.terms import last_day, working_day_after
from core.accounts.models import User
from core.deadlines import services as deadlines
from core.deadlines.models import Deadline
from core.deadlines.selectors import working_calendar
from core.rules.trading_time import day_start


@events.REMARKS_END.on_due
def end_remarks(correction: Correction, *, due_at: datetime, now: datetime) -> None:
    """Reading: with no remarks left to answer, the reports follow on the next working day."""
    if correction.remarks.filter(answered_at=None).exists():
        correction.stage = Correction.Stage.ANSWERS
    else:
        correction.stage = Correction.Stage.RESTING
        next_day = day_start(working_day_after(due_at, working_calendar()))
        deadlines.start(
            events.CORRECTION_REPORTS, subject=correction, event_date=last_day(due_at), now=due_at
        )
        deadlines.start(events.REST, subject=correction, due_at=next_day, now=due_at)
    correction.save()


@events.REST.on_due
def end_rest(correction: Correction, *, due_at: datetime, now: datetime) -> None:
    start_calculating(correction, now=due_at)


@events.CORRECTION_REPORTS.unless
@events.PRELIMINARY_REPORTS.unless
def while_the_platform_is_at_it(
    running: Iterable[Deadline], *, reader: User, now: datetime
) -> list[Deadline]:
    """An officer is needed only if data is missing, or the workers are."""
    stuck = Correction.objects.filter(stage=Correction.Stage.CALCULATING).values_list("pk", flat=True)
    return [each for each in running if each.subject_id not in stuck and not each.has_passed(now)]
