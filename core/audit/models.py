from django.db import models

from core.accounts.models import User
from core.audit.event import Event
from core.db.models import AppendOnly


class AuditEntry(AppendOnly, models.Model):
    """Who did what, when and why. It never holds the content of an offer."""

    at = models.DateTimeField(db_index=True)
    event = models.CharField(max_length=60)
    actor = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", db_index=False)
    actor_label = models.TextField(blank=True)
    """As the person was named then. Empty when a timer acted."""
    subject_type = models.CharField(max_length=60)
    subject_id = models.CharField(max_length=40, db_index=True)
    subject_label = models.TextField()
    reason = models.TextField(blank=True)
    details = models.JSONField(default=dict)

    def __str__(self) -> str:
        return f"{self.event} {self.subject_label}"

    @property
    def label(self) -> str:
        return Event.label_of(self.event)
