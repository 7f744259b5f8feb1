"""Starting and ending a settlement's terms. Call these with the settlement locked."""

from datetime import datetime

from django.db import models

from core.accounts.roles import Permission
from core.deadlines import services as deadlines
from core.deadlines.models import Deadline
from core.deadlines.selectors import working_calendar
from core.deadlines.term import Term
from core.rules.terms import ACT_SUBMISSION
from core.rules.trading_time import kyiv_date
from settlement.decades.models import Settlement


def remind(term: Term, *, subject: models.Model, settlement: Settlement, now: datetime) -> Deadline:
    """Put a task with no legal term on its side's list, once, with as long as a first act has."""
    due_at = working_calendar().due_at(kyiv_date(now), ACT_SUBMISSION)
    company_id = None if term.permission == Permission.SETTLE else settlement.provider_id
    return deadlines.running(subject, term).first() or deadlines.start(
        term, subject=subject, company_id=company_id, due_at=due_at, now=now
    )


def meet_all(subject: models.Model, *terms: Term, now: datetime) -> None:
    for deadline in deadlines.running(subject, *terms):
        deadlines.meet(deadline, now=now)


def drop_all(subject: models.Model, *terms: Term, now: datetime) -> None:
    """With no terms named, all of the subject's."""
    for deadline in deadlines.running(subject, *terms):
        deadlines.drop(deadline, now=now)
