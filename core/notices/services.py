from collections.abc import Iterable
from datetime import datetime
from typing import Any
from uuid import UUID

from django.conf import settings
from django.db import models
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _

from core.accounts.models import User
from core.notices.figures import Figures, seal
from core.notices.models import Mail, Notice
from core.notices.outbox import compose


def url_of(subject: models.Model) -> str:
    return subject.get_absolute_url() if hasattr(subject, "get_absolute_url") else reverse("home")


def send_notices(
    event_code: str,
    *,
    to: Iterable[User],
    subject: models.Model,
    now: datetime,
    reason: str = "",
    due_at: datetime | None = None,
    figures: Figures | None = None,
) -> None:
    """One in-app notice and one mail for each person, in the caller's transaction."""
    readers = set(to)
    if not readers:
        return
    facts = {"event": event_code, "subject_label": str(subject), "url": url_of(subject), "reason": reason}
    notices, mails, wording = [], [], {}
    for reader in readers:
        notice, company_id = Notice(user=reader, due_at=due_at, created_at=now, **facts), None
        if figures:
            company_id = reader.company_id if reader.company_id in figures.by_company else None
            notice.sealed_figures = seal(
                figures.by_company.get(company_id, figures.for_all), notice_id=notice.pk
            )
        if (alike := (reader.language, company_id)) not in wording:
            is_sealed = bool(company_id and figures and figures.are_sealed)
            wording[alike] = _word(notice, reader.language, is_sealed=is_sealed)
        notices.append(notice)
        mails.append(compose(reader.email, *wording[alike], now=now, event=event_code))
    Notice.objects.bulk_create(notices)
    Mail.objects.bulk_create(mails)


def _word(notice: Notice, language: str, *, is_sealed: bool) -> tuple[str, str]:
    with translation.override(language):
        outcome = notice.outcome
        if is_sealed:
            outcome = _("Your outcome is confidential for now, so it is shown only on the platform.")
        context = {"notice": notice, "outcome": outcome, "site": settings.SITE_URL}
        return str(notice), render_to_string("notices/mail.txt", context)


def send_letter(
    template: str, context: dict[str, Any], *, to: str, language: str, is_confidential: bool, now: datetime
) -> None:
    """Mail with no notice beside it. The template's first line is the subject."""
    with translation.override(language):
        subject, _break, body = render_to_string(template, context).strip().partition("\n")
    compose(to, subject, f"{body.strip()}\n", now=now, is_confidential=is_confidential).save()


def mark_read(*, user: User, now: datetime, ids: Iterable[UUID] | None = None) -> None:
    """The given notices, or all of them."""
    unread = user.notices.filter(read_at=None)
    (unread if ids is None else unread.filter(pk__in=ids)).update(read_at=now)
