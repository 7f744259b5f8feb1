"""An application to join the Register or to change what it says, and each version that was sent."""

from datetime import datetime

from django.db import models
from django.urls import reverse
from django.utils.translation import pgettext_lazy

from core.accounts.models import User
from core.db.models import AppendOnly, Model
from core.deadlines.models import Deadline
from providers.register.models import Provider
from providers.rules.dossier import Dossier


class Purpose(models.TextChoices):
    JOINING = "joining", pgettext_lazy("application", "Joining the Register")
    CHANGE = "change", pgettext_lazy("application", "Change of data")


class Stage(models.TextChoices):
    DRAFT = "draft", pgettext_lazy("application", "Draft")
    SUBMITTED = "submitted", pgettext_lazy("application", "Under review")
    RETURNED = "returned", pgettext_lazy("application", "Returned with remarks")
    COMPLETE = "complete", pgettext_lazy("application", "Found complete")
    APPROVED = "approved", pgettext_lazy("application", "Approved")
    LAPSED = "lapsed", pgettext_lazy("application", "Lapsed")
    WITHDRAWN = "withdrawn", pgettext_lazy("application", "Withdrawn")


WITH_APPLICANT = (Stage.DRAFT, Stage.RETURNED)
WITH_OPERATOR = (Stage.SUBMITTED, Stage.COMPLETE)
OPEN = WITH_APPLICANT + WITH_OPERATOR


class Application(Model):
    provider = models.ForeignKey(Provider, models.PROTECT, related_name="applications")
    number = models.PositiveIntegerField()
    """Counted within its company."""
    purpose = models.CharField(max_length=10, choices=Purpose)
    changed_date = models.DateField(null=True, blank=True)
    """The day on which a change's data changed, from which it has 3 working days (2.5)."""
    stage = models.CharField(max_length=10, choices=Stage, default=Stage.DRAFT)
    stage_since = models.DateTimeField()
    version = models.PositiveIntegerField(default=0)
    """The number of the last version sent."""
    remarks = models.TextField(blank=True)
    """The operator's latest. The audit log has them all."""

    stored_draft = models.JSONField()
    stored_baseline = models.JSONField()

    deadline = models.ForeignKey(Deadline, models.PROTECT, null=True, blank=True, related_name="+")
    """The term of the present stage, or the last one that it had."""
    is_late = models.BooleanField(default=False)
    """A change that was first sent after its term."""

    class Meta:
        constraints = [models.UniqueConstraint(fields=["provider", "number"], name="application_number")]

    def __str__(self) -> str:
        return f"{self.provider.name}, № {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("application", args=[self.pk])

    @property
    def draft(self) -> Dossier:
        """The applicant's working copy."""
        return Dossier.load(self.stored_draft)

    @property
    def baseline(self) -> Dossier:
        """What the Register said when the application was started; empty for a new candidate."""
        return Dossier.load(self.stored_baseline)

    @property
    def is_change(self) -> bool:
        return self.purpose == Purpose.CHANGE

    @property
    def proven(self) -> Dossier | None:
        """What needs no proof again. A company that joins proves everything, even one that comes back."""
        return self.baseline if self.is_change else None

    def new_roles(self, dossier: Dossier) -> list[str]:
        """Those whose contracts the company would join."""
        return dossier.roles_beyond(self.proven)

    @property
    def due_at(self) -> datetime | None:
        return self.deadline.due_at if self.deadline and self.deadline.is_running else None


class ApplicationVersion(AppendOnly, Model):
    """The dossier as it was sent. An approved application's last version is the approved one."""

    application = models.ForeignKey(Application, models.PROTECT, related_name="versions")
    number = models.PositiveIntegerField()
    stored_dossier = models.JSONField()
    submitted_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    submitted_at = models.DateTimeField()

    class Meta:
        ordering = ["number"]
        constraints = [
            models.UniqueConstraint(fields=["application", "number"], name="application_version_number")
        ]

    def __str__(self) -> str:
        return f"{self.application} v{self.number}"

    @property
    def dossier(self) -> Dossier:
        return Dossier.load(self.stored_dossier)
