from django.conf import settings
from django.db.models import QuerySet

from core.accounts.models import User
from core.notices.labels import PRIVATE
from core.notices.models import Mail, Notice
from core.notices.outbox import body_of


def notices_of(user: User, *, only_unread: bool = False) -> QuerySet[Notice]:
    notices = user.notices.order_by("-created_at", "id")
    return notices.filter(read_at=None) if only_unread else notices


def outbox(*, to: str = "") -> QuerySet[Mail]:
    mail = Mail.objects.exclude(event__in=PRIVATE).order_by("-created_at", "id")
    return mail.filter(to__icontains=to) if to else mail


def body_for_administrator(mail: Mail) -> str | None:
    """Only mail that no server will deliver, and never one whose link opens an account."""
    return None if settings.SMTP or mail.is_confidential else body_of(mail)
