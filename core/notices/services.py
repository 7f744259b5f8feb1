from collections.abc import Iterable
from datetime import datetime
from typing import Any
from uuid import UUID

from django.conf import settings
from django.db import models
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import translation

from core.accounts.models import User
from core.notices.models import Mail, Notice
from core.notices.outbox import compose


def url_of(subject: models.Model) -> str:
    return subject.get_absolute_url() if hasattr(subject, "get_absolute_url") else reverse("home")


def compose_notices(
    event_code: str,
    *,
    to: Iterable[User],
    subject: models.Model,
    now: datetime,
    reason: str = "",
    due_at: datetime | None = None,
) -> list[Notice | Mail]:
    """One in-app notice and one mail for each person, unsaved."""
    readers = set(to)
    if not readers:
        return []
    facts = {"event": event_code, "subject_label": str(subject), "url": url_of(subject), "reason": reason}
    notices = [Notice(user=reader, due_at=due_at, created_at=now, **facts) for reader in readers]
    wording = {language: _word(notices[0], language) for language in {reader.language for reader in readers}}
    mails = [compose(one.email, *wording[one.language], now=now, event=event_code) for one in readers]
    return [*notices, *mails]


def _word(notice: Notice, language: str) -> tuple[str, str]:
    with translation.override(language):
        return str(notice), render_to_string(
            "notices/mail.txt", {"notice": notice, "site": settings.SITE_URL}
        )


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
