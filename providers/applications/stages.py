"""What every step of an application does first and last: check its stage, and move it on."""

from collections.abc import Collection
from datetime import date, datetime

from django.utils.translation import gettext as _

from core.db.locks import locked
from core.deadlines import services as deadlines
from core.deadlines.term import Term
from core.rules import formats
from core.rules.refusals import OutOfOrder
from providers.applications.models import WITH_APPLICANT, Application, Stage


def require_stage(application: Application, stages: Collection[Stage], *, now: datetime) -> None:
    """Locks the application."""
    check_stage(locked(application), stages, now=now)


def check_stage(application: Application, stages: Collection[Stage], *, now: datetime) -> None:
    """The clock ends the term for mending, whether or not the sweep has marked the lapse."""
    if application.stage in (Stage.RETURNED, Stage.LAPSED) and application.deadline:
        deadlines.require_in_time(application.deadline, now=now)
    if application.stage not in stages:
        message = _("This step doesn't fit the application's stage, which is “%(stage)s” since %(since)s.")
        message %= {"stage": Stage(application.stage).label, "since": formats.moment(application.stage_since)}
        is_entry = application.stage in (Stage.COMPLETE, Stage.APPROVED)
        raise OutOfOrder("wrong_stage", message, clause="2.4" if is_entry else "2.3")


def move(
    application: Application,
    stage: Stage,
    *,
    now: datetime,
    term: Term | None = None,
    event_date: date | None = None,
) -> datetime | None:
    """End the last stage's term and start `term`, whose end is returned."""
    end = deadlines.drop if stage == Stage.WITHDRAWN else deadlines.meet
    end(application.deadline, now=now)
    application.stage, application.stage_since = stage, now
    if term:
        company_id = application.provider_id if stage in WITH_APPLICANT else None
        application.deadline = deadlines.start(
            term, subject=application, company_id=company_id, event_date=event_date, now=now
        )
    application.save()
    return application.deadline.due_at if term and application.deadline else None
