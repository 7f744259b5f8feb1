from datetime import UTC, datetime
from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from core.accounts.models import Company
from core.db.models import Model
from core.db.subjects import subject_model
from core.deadlines.term import Term
from core.notices.services import url_of


class CalendarDay(Model):
    """The operator's exception to the working week, either way."""

    date = models.DateField(_("date"), unique=True)
    is_working = models.BooleanField(_("working day"))
    note = models.CharField(_("note"), max_length=200, blank=True)

    def __str__(self) -> str:
        return self.date.isoformat()


class Deadline(Model):
    """One running or ended term. The timer, the home page and the calendar feed all read these rows.

    A case points at its deadlines instead of copying their ends, which a calendar change may move.
    """

    class State(models.TextChoices):
        RUNNING = "running"
        MET = "met"
        LAPSED = "lapsed"
        DROPPED = "dropped"

    term_code = models.CharField(db_index=True, max_length=45)
    subject_type = models.CharField(max_length=60)
    subject_id = models.UUIDField(db_index=True)
    subject_label = models.TextField()
    url = models.CharField(max_length=300)
    company = models.ForeignKey(Company, models.PROTECT, null=True, blank=True, related_name="deadlines")
    """None where the task is the operator's."""

    started_at = models.DateTimeField()
    event_date = models.DateField()
    """The day after which the term's days are counted."""
    due_at = models.DateTimeField()
    """The first instant that is too late."""
    outlasts_outage = models.BooleanField(default=False)
    """If the platform is down at its end, it runs on to the end of the first working day after it is back."""
    state = models.CharField(max_length=10, choices=State, default=State.RUNNING)
    ended_at = models.DateTimeField(null=True, blank=True)

    fire_at = models.DateTimeField(null=True, blank=True, db_index=True)
    """When the sweep next has work here: the reminder, then the end, then None."""
    retry_at = models.DateTimeField(null=True, blank=True)
    """Set when that work has failed, or must wait."""
    waits_for_system = models.BooleanField(default=False, db_default=False)
    """It was started while its system was off, and has no timer until that is on again."""

    class Meta:
        indexes = [
            models.Index(
                fields=["company", "due_at"], condition=models.Q(state="running"), name="running_terms"
            )
        ]

    def __str__(self) -> str:
        return f"{self.term_code} {self.subject_label}"

    @property
    def term(self) -> Term:
        return Term.known[self.term_code]

    @property
    def is_running(self) -> bool:
        return self.state == self.State.RUNNING

    @property
    def remind_at(self) -> datetime:
        return self.due_at.astimezone(UTC) - self.term.remind_before

    def has_passed(self, now: datetime) -> bool:
        """By the clock, whether or not the sweep has been here."""
        return now >= self.due_at

    def load_subject(self) -> models.Model:
        return subject_model(self.subject_type)._default_manager.get(pk=self.subject_id)

    def url_for(self, reader: Any) -> str:
        term = self.term
        is_barred = term.opens_form and not reader.can(term.permission)
        return url_of(self.load_subject()) if is_barred else self.url
