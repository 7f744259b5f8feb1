from django.conf import settings
from django.db.models import QuerySet

from core.accounts.models import User
from core.notices.labels import PRIVATE
from core.notices.models import Mail, Notice
from core.notices.outbox import body_of


def notices_of(user: User, *, only_unread: bool = False) -> QuerySet[Notice]:
    notices = user.notices.order_by("-created_at", "id")
    return notices.filter(read_at=None) if only_unread else notices


class ListedMail:
    """The mail that staff may see, latest first, for a paginator."""

    def __init__(self, *, to: str = "") -> None:
        self._all = Mail.objects.filter(to__icontains=to) if to else Mail.objects.all()

    def __getitem__(self, rows: slice) -> QuerySet[Mail]:
        return self._all.exclude(event__in=PRIVATE).order_by("-created_at", "id")[rows]

    def count(self) -> int:
        """Both come from indexes, while counting the rest would test each of years of letters."""
        return self._all.count() - self._all.filter(event__in=PRIVATE).count()


def body_for_administrator(mail: Mail) -> str | None:
    """Only mail that no server will deliver, and never one whose link opens an account."""
    return None if settings.SMTP or mail.is_confidential else body_of(mail)
