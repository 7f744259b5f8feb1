from django.db import models

from core.audit.models import AuditEntry


def timeline(*subjects: models.Model) -> list[AuditEntry]:
    """What has happened to a case, earliest first, for `parts/timeline.html`."""
    entries = AuditEntry.objects.filter(subject_id__in=[str(subject.pk) for subject in subjects])
    return list(entries.order_by("at", "id"))
