"""The one timer. It replays reminders and ends in order, so a late sweep leaves the records of a punctual one."""

import logging
from datetime import date, datetime, timedelta
from uuid import UUID

from django.db import transaction

from core.db.locks import lock, try_lock
from core.deadlines.models import Deadline
from core.deadlines.outages import extension, is_in_doubt
from core.deadlines.selectors import idle_among, responsible_for
from core.deadlines.services import hold_calendar, report_overdue, schedule
from core.notices.services import send_notices

logger = logging.getLogger(__name__)

RETRY_AFTER = timedelta(seconds=10)
ASK_AGAIN_AFTER = timedelta(seconds=0.5)


def sweep(*, now: datetime) -> None:
    busy: set[UUID] = set()
    due = (
        Deadline.objects.filter(fire_at__lte=now).exclude(retry_at__gt=now).order_by("fire_at", "started_at")
    )
    # One row at a time, since a handler may start a term that has already ended too.
    while deadline := due.exclude(subject_id__in=busy).first():
        try:
            if not _fire(deadline, now=now):
                busy.add(deadline.subject_id)
        except Exception:
            logger.exception(
                "Deadline %s (%s) failed and will be tried again", deadline.pk, deadline.term_code
            )
            Deadline.objects.filter(pk=deadline.pk).update(retry_at=now + RETRY_AFTER)


@transaction.atomic
def _fire(deadline: Deadline, *, now: datetime) -> bool:
    """False if another sweep is at work on the same subject."""
    if not try_lock(f"sweep {deadline.subject_id}"):
        return False
    lock(deadline.subject_id)
    hold_calendar()
    deadline.refresh_from_db()
    if deadline.fire_at is None or deadline.fire_at > now:
        return True
    if deadline.fire_at < deadline.due_at:
        _remind(deadline, at=deadline.fire_at)
    elif is_in_doubt(deadline):
        deadline.retry_at = now + ASK_AGAIN_AFTER
        deadline.save()
    elif extended := extension(deadline):
        _outlast_outage(deadline, *extended)
    else:
        _fall_due(deadline, now=now)
    return True


def _outlast_outage(deadline: Deadline, back_date: date, due_at: datetime) -> None:
    at, deadline.event_date, deadline.retry_at = deadline.due_at, back_date, None
    schedule(deadline, due_at, now=at)
    if handler := deadline.term.outage_handler:
        handler(deadline.load_subject(), at=at, due_at=due_at)


def _remind(deadline: Deadline, *, at: datetime) -> None:
    subject = deadline.load_subject()
    readers = [each for each in responsible_for(deadline) if not idle_among([deadline], reader=each, now=at)]
    event_code = deadline.term.reminder.code
    send_notices(event_code, to=readers, subject=subject, now=at, due_at=deadline.due_at)
    deadline.fire_at, deadline.retry_at = deadline.due_at, None
    deadline.save()


def _fall_due(deadline: Deadline, *, now: datetime) -> None:
    term, subject = deadline.term, deadline.load_subject()
    deadline.fire_at = deadline.retry_at = None
    if term.lapses:
        deadline.state, deadline.ended_at = Deadline.State.LAPSED, deadline.due_at
    deadline.save()
    if term.handler:
        term.handler(subject, due_at=deadline.due_at, now=now)
        deadline.refresh_from_db()
    if deadline.is_running:
        report_overdue(deadline, subject)
    if term.handler:
        transaction.on_commit(lambda: logger.info("Timer %s ran for %s", term.code, deadline.subject_id))
