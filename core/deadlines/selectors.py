from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import datetime

from django.db.models import QuerySet
from django.utils import timezone

from core.accounts.models import User
from core.accounts.roles import Permission
from core.accounts.selectors import members_with, staff_with
from core.deadlines.models import CalendarDay, Deadline
from core.deadlines.term import Term
from core.installation.models import OperatorProfile
from core.rules.systems import System
from core.rules.terms import WorkingCalendar
from core.systems.packages import subject_types
from core.systems.selectors import systems_on

# Who on the other side waits for a task to be done.
_COUNTERPARTS = {
    Permission.APPLY: Permission.KEEP_REGISTER,
    Permission.MANAGE_COMPANY: Permission.KEEP_REGISTER,
    Permission.TRADE: Permission.RUN_AUCTIONS,
    Permission.ACCOUNT: Permission.SETTLE,
    Permission.KEEP_REGISTER: Permission.APPLY,
    Permission.RUN_AUCTIONS: Permission.TRADE,
    Permission.SETTLE: Permission.ACCOUNT,
}


def working_calendar() -> WorkingCalendar:
    exceptions = dict(CalendarDay.objects.values_list("date", "is_working"))
    resume_dates = OperatorProfile.objects.values_list("holidays_resume_date", flat=True)
    return WorkingCalendar(exceptions, next(iter(resume_dates), None))


def lengthened_by(calendar: WorkingCalendar, *, now: datetime) -> Iterator[tuple[Deadline, datetime]]:
    """The running terms that end later on this calendar, each with its new end."""
    for deadline in Deadline.objects.filter(state=Deadline.State.RUNNING, due_at__gt=now).order_by("due_at"):
        span = deadline.term.span
        if span and (due_at := calendar.due_at(deadline.event_date, span)) > deadline.due_at:
            yield deadline, due_at


def tasks_of(user: User) -> list[Term]:
    """The kinds of term that are this person's to meet. None for those who only watch."""
    return [term for term in Term.known.values() if term.permission and user.can(term.permission)]


def due_for(user: User, *, now: datetime | None = None, for_outside: bool = False) -> QuerySet[Deadline]:
    """The person's running terms, soonest first. Those who only watch see all of their side's.

    With `now`, a term that has lapsed by the clock is left out, and so is never overdue while it waits for the sweep.
    """
    if not user.can(Permission.SEE_CASES):
        return Deadline.objects.none()
    terms = [term for term in tasks_of(user) or Term.known.values() if term.permission]
    running = Deadline.objects.filter(state=Deadline.State.RUNNING, company=user.company_id)
    running = running.exclude(subject_type__in=subject_types(set(System) - systems_on()))
    due = running.filter(term_code__in=[term.code for term in terms])
    if now:
        due = due.exclude(term_code__in=[term.code for term in terms if term.lapses], due_at__lte=now)
    judged = [term for term in terms if not (for_outside and term.progress_is_secret)]
    doubtful = due.filter(term_code__in=[term.code for term in judged if term.find_idle])
    idle = [deadline.pk for deadline in idle_among(doubtful, reader=user, now=now or timezone.now())]
    return due.exclude(pk__in=idle).order_by("due_at", "subject_label")


def idle_among(deadlines: Iterable[Deadline], *, reader: User, now: datetime) -> list[Deadline]:
    """Those that ask nothing of this person just now."""
    by_term = defaultdict(list)
    for deadline in deadlines:
        by_term[deadline.term_code].append(deadline)
    return [
        deadline
        for code, alike in by_term.items()
        if (find_idle := Term.known[code].find_idle)
        for deadline in find_idle(alike, reader=reader, now=now)
    ]


def responsible_for(deadline: Deadline) -> QuerySet[User]:
    """Administrators on both sides hold every permission, so an overdue term always reaches them."""
    permission = deadline.term.permission
    if permission is None:
        return User.objects.none()
    if deadline.company_id is None:
        return staff_with(permission)
    return members_with(permission, company_ids=[deadline.company_id])


def both_sides_of(deadline: Deadline, subject: object) -> list[User]:
    """Of someone's task. The other side of the operator's is the subject's `provider_id`, if it has one."""
    assert deadline.term.permission
    waiting = _COUNTERPARTS[deadline.term.permission]
    if deadline.company_id:
        others = staff_with(waiting)
    else:
        others = members_with(waiting, company_ids=filter(None, [getattr(subject, "provider_id", None)]))
    return [*responsible_for(deadline), *others]
