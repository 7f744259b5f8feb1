"""Standing facts that decide whether a unit may offer."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from core.db.models import Model
from core.files.models import StoredFile
from providers.register.models import Provider, Unit


class CrossSection(Model):
    """A grid bottleneck and the units able to relieve it. An auction copies the list into its details."""

    name = models.CharField(_("name"), max_length=200, unique=True)
    units = models.ManyToManyField(Unit, related_name="cross_sections", verbose_name=_("units"))

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class Pause(Model):
    """A provider's notice that it stops offering in cross-section auctions (4.4)."""

    provider = models.ForeignKey(Provider, models.PROTECT, related_name="pauses")
    reason = models.TextField(blank=True)
    started_at = models.DateTimeField()
    ended_at = models.DateTimeField(null=True, blank=True)

    def __str__(self) -> str:
        return self.provider.name


class GasContract(Model):
    """Gas that a unit has under contract, which must cover its offer in the 2022 editions (3.10)."""

    unit = models.ForeignKey(Unit, models.PROTECT, related_name="gas_contracts")
    number = models.CharField(_("contract number"), max_length=100)
    first_date = models.DateField(_("first day"))
    last_date = models.DateField(_("last day"))
    volume_m3 = models.PositiveBigIntegerField(_("volume, m³"))
    document = models.ForeignKey(StoredFile, models.PROTECT, null=True, blank=True, related_name="+")
    created_at = models.DateTimeField()
    removed_at = models.DateTimeField(null=True, blank=True)
    """It is kept, so that a gate that is cleared late still sees the contracts of its closure."""

    def __str__(self) -> str:
        return f"{self.unit.code} {self.number}"
