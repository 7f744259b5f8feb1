"""Requests for information (2.5). The Procedure gives them no term, so they get that of changed data."""

from collections.abc import Iterable, Sequence
from datetime import date, datetime

from django.core.files import File
from django.db import transaction
from django.utils.translation import gettext as _

from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.accounts.selectors import administrators_of, staff_with
from core.audit.services import record
from core.db.locks import locked
from core.deadlines import services as deadlines
from core.files.kinds import DOCUMENT
from core.files.services import store_upload
from core.rules import formats
from core.rules.refusals import Fault, OutOfOrder, required_text
from core.rules.trading_time import LAST_DATE, day_end, kyiv_date
from providers.inquiries import events
from providers.inquiries.models import Inquiry
from providers.inquiries.selectors import earliest_due_at
from providers.register.entry import require_standing
from providers.register.models import UNDER_CONTRACT, Provider
from providers.rules.checks import refuse


@transaction.atomic
def request_information(
    *,
    providers: Iterable[Provider],
    actor: User,
    subject: str,
    question: str,
    now: datetime,
    last_date: date | None = None,
) -> list[Inquiry]:
    """One request to each provider. `last_date` may give longer than 3 working days."""
    require(actor, Permission.KEEP_REGISTER)
    subject = required_text(subject, field="subject", message=_("Say what the request is about."))
    question = required_text(question, field="question", message=_("Say what information is needed."))
    due_at = _checked_end(last_date, now) if last_date else None
    inquiries = []
    for provider in sorted(set(providers), key=lambda provider: provider.pk):
        require_standing(provider, UNDER_CONTRACT, clause="2.5")
        inquiry = Inquiry(provider=provider, subject=subject, question=question, asked_at=now)
        inquiry.deadline = deadlines.start(
            events.ANSWER, subject=inquiry, company_id=provider.pk, due_at=due_at, now=now
        )
        inquiry.save()
        record(
            events.ASKED,
            subject=inquiry,
            actor=actor,
            now=now,
            reason=question,
            notify=administrators_of(provider.pk),
            due_at=inquiry.deadline.due_at,
        )
        inquiries.append(inquiry)
    return inquiries


@transaction.atomic
def answer_inquiry(
    *, inquiry: Inquiry, actor: User, answer: str, now: datetime, documents: Sequence[File] = ()
) -> None:
    """A late answer is taken and marked late: the duty to give it doesn't end."""
    require(actor, Permission.MANAGE_COMPANY, company_id=inquiry.provider_id)
    _require_open(inquiry)
    inquiry.answer = required_text(answer, field="answer", message=_("Write the answer."))
    for file in documents:
        inquiry.documents.add(
            store_upload(file, kind=DOCUMENT, actor=actor, now=now, company_id=inquiry.provider_id)
        )
    inquiry.answered_at = now
    inquiry.save()
    deadlines.meet(inquiry.deadline, now=now)
    readers = staff_with(Permission.KEEP_REGISTER)
    record(events.ANSWERED, subject=inquiry, actor=actor, now=now, reason=inquiry.answer, notify=readers)


@transaction.atomic
def withdraw_inquiry(*, inquiry: Inquiry, actor: User, now: datetime) -> None:
    require(actor, Permission.KEEP_REGISTER)
    _require_open(inquiry)
    inquiry.withdrawn_at = now
    inquiry.save()
    deadlines.drop(inquiry.deadline, now=now)
    record(
        events.WITHDRAWN, subject=inquiry, actor=actor, now=now, notify=administrators_of(inquiry.provider_id)
    )


def _require_open(inquiry: Inquiry) -> None:
    locked(inquiry)
    if inquiry.answered_at:
        message = _("The request was answered at %s.") % formats.moment(inquiry.answered_at)
        raise OutOfOrder("already_answered", message, clause="2.5")
    if inquiry.withdrawn_at:
        message = _("The request was withdrawn at %s.") % formats.moment(inquiry.withdrawn_at)
        raise OutOfOrder("already_withdrawn", message, clause="2.5")


def _checked_end(last_date: date, now: datetime) -> datetime:
    earliest = earliest_due_at(now)
    if last_date > LAST_DATE:
        refuse([Fault(code="out_of_range", message=_("Check the year."), field="last_date")])
    if last_date < kyiv_date(now) or day_end(last_date) < earliest:
        message = _("A provider has at least 3 working days, until %s.") % formats.due(earliest)
        refuse([Fault(code="term_too_short", message=message, field="last_date", clause="2.5")])
    return day_end(last_date)
