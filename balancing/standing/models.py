from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from balancing.parties.models import Party
from core.db.models import AppendOnly, Model


class Status(models.TextChoices):
    PRE_DEFAULT = "pre_default", _("Pre-default")
    DEFAULT = "default", _("Default")


class Episode(Model):
    """A party's time in pre-default, and in the default that may follow."""

    party = models.ForeignKey(Party, models.PROTECT, related_name="episodes")
    started_at = models.DateTimeField()
    is_unfunded = models.BooleanField()
    lacks_guarantee = models.BooleanField()
    """The two causes, as they stand."""
    default_at = models.DateTimeField(null=True, blank=True)
    ended_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-started_at"]
        constraints = [
            models.UniqueConstraint(
                fields=["party"], condition=models.Q(ended_at=None), name="one_open_episode"
            )
        ]

    def __str__(self) -> str:
        return str(self.party)

    def get_absolute_url(self) -> str:
        return self.party.get_absolute_url()

    @property
    def status(self) -> Status:
        return Status.DEFAULT if self.default_at else Status.PRE_DEFAULT

    @property
    def since(self) -> object:
        return self.default_at or self.started_at


class Certificate(AppendOnly, Model):
    """The day's list of suppliers in pre-default or default, for the authorised banks (1.7.2, 1.7.5)."""

    date = models.DateField(unique=True)
    issued_at = models.DateTimeField()
    lines = models.JSONField()
    """Each has `name`, `short_name`, `code`, `status` and `overdue`, in kopecks."""
    sent_to = models.JSONField()

    class Meta:
        ordering = ["-date"]

    def __str__(self) -> str:
        return f"{self.date:%d.%m.%Y}"

    def get_absolute_url(self) -> str:
        return reverse("balancing-certificates")
