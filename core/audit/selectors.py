from datetime import date

from django.db import models
from django.db.models import QuerySet

from core.audit.models import AuditEntry
from core.db.search import containing


def timeline(*subjects: models.Model) -> list[AuditEntry]:
    """What has happened to a case, earliest first, for `parts/timeline.html`."""
    entries = AuditEntry.objects.filter(subject_id__in=[str(subject.pk) for subject in subjects])
    return list(entries.order_by("at", "id"))


def search(
    *, text: str = "", event: str = "", since: date | None = None, until: date | None = None
) -> QuerySet[AuditEntry]:
    """Latest first. Both days are included, and `text` may also be a subject's id."""
    entries = AuditEntry.objects.order_by("-id")
    if text:
        entries = entries.filter(containing(text, "actor_label", "subject_label", "reason", "subject_id"))
    if event:
        entries = entries.filter(event=event)
    if since:
        entries = entries.filter(at__date__gte=since)
    if until:
        entries = entries.filter(at__date__lte=until)
    return entries
