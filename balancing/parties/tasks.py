"""Tasks that last for as long as something is so. Call these with their subject locked."""

from datetime import datetime
from typing import Any

from django.db import models

from core.deadlines import services as deadlines
from core.deadlines.models import Deadline
from core.deadlines.term import Term


def ensure(term: Term, subject: models.Model, *, now: datetime, **options: Any) -> Deadline:
    return deadlines.running(subject, term).first() or deadlines.start(
        term, subject=subject, now=now, **options
    )


def keep_while(
    is_needed: object, term: Term, subject: models.Model, *, now: datetime, **options: Any
) -> None:
    if is_needed:
        ensure(term, subject, now=now, **options)
    else:
        deadlines.meet_all(subject, term, now=now)
