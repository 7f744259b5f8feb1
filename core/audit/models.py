import json
import uuid
from datetime import UTC

from django.db import models

from core.accounts.models import User
from core.db.models import AppendOnly
from core.keys import keyring
from core.notices.labels import label_of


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
    nonce = models.UUIDField(default=uuid.uuid4)
    """Tells a copied row from the same thing done twice."""
    tag = models.CharField(max_length=64)
    """Shows that the platform wrote the row: `true_tag` as it was then."""

    def __str__(self) -> str:
        return f"{self.event} {self.subject_label}"

    @property
    def label(self) -> str:
        return label_of(self.event)

    @property
    def details_json(self) -> str:
        return json.dumps(self.details, ensure_ascii=False, sort_keys=True)

    def true_tag(self) -> str:
        """A keyed digest of all but the id, which isn't known before the row is saved."""
        actor = [self.actor_id, self.actor_label]
        subject = [self.subject_type, self.subject_id, self.subject_label]
        # As the database gives them back, with every key a string.
        details = json.loads(json.dumps(self.details))
        content = [self.nonce, self.at.astimezone(UTC), self.event, actor, subject, self.reason, details]
        return keyring().mac("audit-entry/1", json.dumps(content, sort_keys=True, default=str).encode())


class AuditLink(AppendOnly, models.Model):
    """An entry's place in the chain. Its digest covers the entry and the link before it."""

    number = models.PositiveBigIntegerField(primary_key=True)
    # No constraint: a link must be able to outlive its entry, to show that the entry is gone.
    entry = models.OneToOneField(AuditEntry, models.DO_NOTHING, db_constraint=False, related_name="link")
    digest = models.CharField(max_length=64)

    def __str__(self) -> str:
        return f"{self.number}:{self.digest}"
