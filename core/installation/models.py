from datetime import date

from django.db import models
from django.utils.translation import gettext_lazy as _

from core.accounts.models import PartyDetails
from core.db.models import Model
from core.rules.terms import PROCEDURE_OUTLIVES_MARTIAL_LAW


class Installation(models.Model):
    """The one row that says what this database is."""

    id = models.PositiveSmallIntegerField(primary_key=True, default=1)
    is_demo = models.BooleanField()
    keyring_fingerprint = models.CharField(max_length=64)
    alive_at = models.DateTimeField(null=True, blank=True)
    """When a web process last reached the database."""
    swept_at = models.DateTimeField(null=True, blank=True)
    """When a worker last began to sweep the deadlines."""

    def __str__(self) -> str:
        return "demo" if self.is_demo else "real"


class Outage(Model):
    """A time in which no web process could have taken an offer."""

    started_at = models.DateTimeField()
    ended_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"{self.started_at:%Y-%m-%d %H:%M:%S} – {self.ended_at:%Y-%m-%d %H:%M:%S} UTC"


class OperatorProfile(PartyDetails):
    """The one row of the operator's details, for announcements and documents."""

    id = models.PositiveSmallIntegerField(primary_key=True, default=1)
    name = models.CharField(_("name"), max_length=200, blank=True)
    place = models.CharField(
        _("place where acts are drawn up"), max_length=100, blank=True, help_text=_("Such as м. Київ.")
    )
    auction_contacts = models.TextField(_("staff contacts for auctions"), max_length=2000, blank=True)
    holidays_resume_date = models.DateField(
        _("public holidays are days off again from"), null=True, blank=True
    )
    martial_law_end_date = models.DateField(_("last day of martial law"), null=True, blank=True)

    def __str__(self) -> str:
        return self.name

    @property
    def procedure_last_date(self) -> date | None:
        """Clause 1.2."""
        return self.martial_law_end_date and self.martial_law_end_date + PROCEDURE_OUTLIVES_MARTIAL_LAW

    @classmethod
    def load(cls) -> "OperatorProfile":
        """Blank and unsaved until the administrator fills it in."""
        return next(iter(cls.objects.all()), None) or cls()
