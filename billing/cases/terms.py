"""Starting a case's terms. Call these with the case locked."""

from datetime import datetime
from typing import Any

from django.db import models

from billing.cases.models import Case
from core.accounts.roles import Permission
from core.deadlines import services as deadlines
from core.deadlines.models import Deadline
from core.deadlines.selectors import working_calendar
from core.deadlines.term import Term
from core.rules.terms import ACT_SUBMISSION
from core.rules.trading_time import kyiv_date


def start_term(term: Term, *, subject: models.Model, case: Case, now: datetime, **options: Any) -> Deadline:
    """All systems share rates, bank statements and signatures, so these reach cases of one that is off too."""
    company_id = None if term.permission == Permission.SETTLE else case.provider_id
    options |= {"company_id": company_id, "waits_if_off": True}
    return deadlines.start(term, subject=subject, now=now, **options)


def remind(term: Term, *, subject: models.Model, case: Case, now: datetime) -> Deadline:
    """Put a task with no legal term on its side's list, once, with as long as a reserve act has."""
    due_at = working_calendar().due_at(kyiv_date(now), ACT_SUBMISSION)
    running = deadlines.running(subject, term).first()
    return running or start_term(term, subject=subject, case=case, due_at=due_at, now=now)


def ask_for_act(case: Case, *, now: datetime) -> Deadline:
    terms = case.kind.terms
    return deadlines.running(case, terms.act).first() or remind(
        terms.new_act, subject=case, case=case, now=now
    )
