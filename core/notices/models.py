from django.db import models
from django.utils.translation import gettext as _

from core.accounts.models import User
from core.db.models import Model
from core.notices import figures
from core.notices.labels import OUTCOMES, TERMS, label_of


class Notice(Model):
    """An event as one person is told of it. It is worded when read, in the reader's language."""

    user = models.ForeignKey(User, models.PROTECT, related_name="notices")
    event = models.CharField(max_length=60)
    subject_label = models.TextField()
    url = models.CharField(max_length=300)
    reason = models.TextField(blank=True)
    due_at = models.DateTimeField(null=True, blank=True)
    sealed_figures = models.BinaryField(null=True)
    created_at = models.DateTimeField()
    read_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        indexes = [
            models.Index(fields=["user"], condition=models.Q(read_at=None), name="unread_notices"),
            # With `read_at`, since SQLite may count the unread by this one too.
            models.Index(fields=["user", "created_at", "read_at"]),
        ]

    def __str__(self) -> str:
        return f"{self.label}: {self.subject_label}"

    @property
    def label(self) -> str:
        return label_of(self.event)

    @property
    def outcome(self) -> str:
        if not (self.sealed_figures and self.event in OUTCOMES):
            return ""
        return OUTCOMES[self.event](figures.unseal(self.sealed_figures, notice_id=self.pk))

    @property
    def term(self) -> str:
        """What ends at `due_at`."""
        return str(TERMS.get(self.event, _("The term"))) if self.due_at else ""


class Mail(Model):
    """The outbox. The body is sealed, since a link in it may open an account."""

    to = models.EmailField()
    subject = models.TextField()
    event = models.CharField(max_length=60, blank=True, db_index=True)
    """Its notice's, if it has one."""
    sealed_body = models.BinaryField()
    is_confidential = models.BooleanField(default=False)
    """Its link opens an account, so nobody but the addressee may read it."""
    created_at = models.DateTimeField(db_index=True)
    next_attempt_at = models.DateTimeField(null=True, db_index=True)
    """None once it has been sent, or given up."""
    attempts = models.PositiveIntegerField(default=0)
    last_error = models.TextField(blank=True)
    sent_at = models.DateTimeField(null=True, blank=True)

    def __str__(self) -> str:
        return f"{self.to}: {self.subject}"
