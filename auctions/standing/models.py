from django.db import models
from django.urls import reverse

from auctions.series.models import Series
from core.accounts.models import User
from core.db.models import AppendOnly, Model
from providers.register.models import Unit


class StandingVersion(AppendOnly, Model):
    """One setting or ending of a unit's standing offer. The highest serial number is what stands."""

    series = models.ForeignKey(Series, models.PROTECT, related_name="standing_versions", db_index=False)
    unit = models.ForeignKey(Unit, models.PROTECT, related_name="+")
    serial = models.PositiveIntegerField()
    """Counts within one series and unit, so it says nothing of rivals."""
    set_at = models.DateTimeField()
    author = models.ForeignKey(User, models.PROTECT, related_name="+", db_index=False)
    sealed = models.BinaryField(null=True)
    content_tag = models.CharField(max_length=64, blank=True)
    """A keyed tag, by which a repeat is found. Empty, with nothing sealed, where the version ends the offer."""

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["series", "unit", "serial"], name="one_standing_offer_a_serial")
        ]

    def __str__(self) -> str:
        return f"{self.series} {self.unit.code} #{self.serial}"

    def get_absolute_url(self) -> str:
        return reverse("standing-offer", args=[self.series_id, self.unit.code])


class Misfit(Model):
    """A cause for which a standing offer wouldn't be sent, and of which its owner knows."""

    version = models.ForeignKey(StandingVersion, models.PROTECT, related_name="misfits")
    cause_tag = models.CharField(max_length=64)
    """Keyed, since the cause would say something of the offer."""

    def __str__(self) -> str:
        return str(self.version)
