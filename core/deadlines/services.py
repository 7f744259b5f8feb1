"""Starting and ending terms. Call these in the transaction of the change, with its subject locked."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date, datetime
from typing import Any, NamedTuple
from uuid import UUID

from django.db import models
from django.utils import translation
from django.utils.translation import gettext as _

from core.accounts.models import User
from core.audit.services import record
from core.db.locks import lock
from core.db.subjects import subject_type
from core.deadlines import events
from core.deadlines.models import Deadline
from core.deadlines.selectors import both_sides_of, lengthened_by, responsible_for, working_calendar
from core.deadlines.term import Term
from core.notices.figures import Figures
from core.notices.services import send_notices, url_of
from core.rules import formats
from core.rules.refusals import OutOfOrder
from core.rules.systems import System
from core.rules.trading_time import KYIV, kyiv_date
from core.systems.packages import subject_types, system_of_subject
from core.systems.selectors import systems_on_now

_CALENDAR_LOCK = "calendar"


class Start(NamedTuple):
    subject: models.Model
    company_id: UUID | None = None
    url: str | None = None
    label: str = ""
    """Where the subject's own wouldn't tell its terms apart."""


def hold_calendar() -> None:
    """Whoever writes a deadline shares this lock, so a calendar change sees them all and needs no other."""
    lock(_CALENDAR_LOCK, shared=True)


def hold_all_terms() -> None:
    """No term starts, moves or ends until this transaction does."""
    lock(_CALENDAR_LOCK)


def start(
    term: Term,
    *,
    subject: models.Model,
    now: datetime,
    company_id: UUID | None = None,
    event_date: date | None = None,
    due_at: datetime | None = None,
    url: str | None = None,
    outlasts_outage: bool = False,
    waits_if_off: bool = False,
) -> Deadline:
    """Count the term's span from `event_date` (today by default). `due_at` can only lengthen a span.

    A system that is off refuses the step, unless the term `waits_if_off` for it to come back.
    """
    timing: dict[str, Any] = {"event_date": event_date, "due_at": due_at, "outlasts_outage": outlasts_outage}
    starts = [Start(subject, company_id, url)]
    return start_each(term, starts, now=now, waits_if_off=waits_if_off, **timing)[0]


def start_each(
    term: Term,
    starts: Sequence[Start],
    *,
    now: datetime,
    event_date: date | None = None,
    due_at: datetime | None = None,
    outlasts_outage: bool = False,
    waits_if_off: bool = False,
) -> list[Deadline]:
    """As `start`, for subjects of one model, in as many queries as one takes."""
    if not starts:
        return []
    hold_calendar()
    off = _system_off(starts[0].subject)
    if off and not waits_if_off:
        # A system is switched off only when none of its terms runs, and this keeps it so.
        message = _("This would start a term in the system “%s”, which is switched off.") % off.label
        raise OutOfOrder("system_off", message)
    event_date = event_date or kyiv_date(now)
    ends = [due_at] if due_at else []
    if term.span:
        ends.append(working_calendar().due_at(event_date, term.span))
    started = [
        Deadline(
            term_code=term.code,
            subject_type=subject_type(each.subject),
            subject_id=each.subject.pk,
            subject_label=each.label or str(each.subject),
            url=each.url or url_of(each.subject),
            started_at=now,
            event_date=event_date,
            company_id=each.company_id,
            outlasts_outage=outlasts_outage,
            waits_for_system=bool(off),
        )
        for each in starts
    ]
    for deadline in started:
        _time(deadline, max(ends), now=now)
    return Deadline.objects.bulk_create(started)


def postpone(deadline: Deadline, *, event_date: date, now: datetime) -> None:
    """Count a running term from a later day. One that was overdue may be in time again."""
    hold_calendar()
    deadline.refresh_from_db()
    if deadline.is_running and deadline.term.span and event_date > deadline.event_date:
        deadline.event_date = event_date
        if (due_at := working_calendar().due_at(event_date, deadline.term.span)) > deadline.due_at:
            schedule(deadline, due_at, now=now)
        else:
            deadline.save()


def meet(deadline: Deadline | None, *, now: datetime) -> None:
    """The task is done, in time or late."""
    _end(deadline, Deadline.State.MET, now=now)


def drop(deadline: Deadline | None, *, now: datetime) -> None:
    """The task no longer needs doing."""
    _end(deadline, Deadline.State.DROPPED, now=now)


def running(subject: models.Model, *terms: Term) -> models.QuerySet[Deadline]:
    """The subject's running deadlines: all, or those of the given terms."""
    rows = Deadline.objects.filter(subject_id=subject.pk, state=Deadline.State.RUNNING).order_by("due_at")
    return rows.filter(term_code__in=[term.code for term in terms]) if terms else rows


def meet_all(subject: models.Model, *terms: Term, now: datetime) -> None:
    for deadline in running(subject, *terms):
        meet(deadline, now=now)


def drop_all(subject: models.Model, *terms: Term, now: datetime) -> None:
    """With no terms named, all of the subject's."""
    for deadline in running(subject, *terms):
        drop(deadline, now=now)


def require_in_time(deadline: Deadline, *, now: datetime) -> None:
    if deadline.has_passed(now):
        term = deadline.term
        message = _("The term for “%(task)s” ended on %(end)s.")
        message %= {"task": term.title, "end": formats.due(deadline.due_at)}
        raise OutOfOrder("term_ended", message, clause=term.span.clause if term.span else None)


def report_overdue(deadline: Deadline, subject: models.Model) -> None:
    readers = responsible_for(deadline)
    at = deadline.due_at
    record(deadline.term.overdue, subject=subject, actor=None, now=at, notify=readers, due_at=at)
    if deadline.term.overdue_handler:
        deadline.term.overdue_handler(subject, due_at=at)


def follow_calendar(*, actor: User, now: datetime) -> None:
    """After a calendar change, lengthen the running terms that it lengthens, and tell both sides."""
    hold_all_terms()
    alike: dict[tuple[UUID, str, datetime], list[Deadline]] = defaultdict(list)
    for deadline, due_at in lengthened_by(working_calendar(), now=now):
        schedule(deadline, due_at, now=now)
        if deadline.term.permission:
            alike[deadline.subject_id, deadline.term_code, due_at].append(deadline)
    for group in alike.values():
        first, subject = group[0], group[0].load_subject()
        with translation.override("uk"):
            task = str(first.term.title)
        named = {"term": first.term_code}
        record(events.TERM_LENGTHENED, subject=subject, actor=actor, now=now, reason=task, details=named)
        # Apart from the log's reason, so that each reader is told the task in their own language.
        readers = [reader for each in group for reader in both_sides_of(each, subject)]
        send_notices(
            events.TERM_LENGTHENED.code,
            to=readers,
            subject=subject,
            now=now,
            due_at=first.due_at,
            figures=Figures(named, {}),
        )


def resume_waiting(system: System, *, now: datetime) -> None:
    """Once it is on again. A company couldn't see its task, so it gets back the days that it had."""
    waiting = Deadline.objects.filter(waits_for_system=True, state=Deadline.State.RUNNING)
    for deadline in waiting.filter(subject_type__in=subject_types([system])):
        due_at, deadline.waits_for_system = deadline.due_at, False
        if deadline.company_id and due_at > deadline.started_at:
            due_at = due_at.astimezone(KYIV) + (kyiv_date(now) - kyiv_date(deadline.started_at))
        schedule(deadline, due_at, now=now)


def schedule(deadline: Deadline, due_at: datetime, *, now: datetime) -> None:
    _time(deadline, due_at, now=now)
    deadline.save()


def _time(deadline: Deadline, due_at: datetime, *, now: datetime) -> None:
    deadline.due_at = due_at
    fire_at = deadline.remind_at if deadline.term.permission and deadline.remind_at > now else due_at
    deadline.fire_at = None if deadline.waits_for_system else fire_at


def _system_off(subject: models.Model) -> System | None:
    system = system_of_subject(subject)
    return system if system and system not in systems_on_now() else None


def _end(deadline: Deadline | None, state: str, *, now: datetime) -> None:
    if deadline is None:
        return
    hold_calendar()
    deadline.refresh_from_db()
    if not deadline.is_running:
        return
    term = deadline.term
    if deadline.fire_at and deadline.has_passed(now) and term.permission and not term.lapses:
        # The sweep hasn't been here yet, and the record mustn't depend on that.
        report_overdue(deadline, deadline.load_subject())
    deadline.state, deadline.ended_at, deadline.fire_at = state, now, None
    deadline.save()
