from django.db import models
from django.urls import reverse

from auctions.details.models import Auction
from core.db.models import AppendOnly, Model
from core.files.models import StoredFile
from core.rules.plant import Fuel
from providers.register.models import Unit


class Result(AppendOnly, Model):
    """One clearing of an auction. A correction makes the next version."""

    auction = models.ForeignKey(Auction, models.PROTECT, related_name="results")
    version = models.PositiveIntegerField()
    reason = models.TextField(blank=True)
    forfeits = models.JSONField(default=dict)
    """By unit code, the ground on which an excluded offer loses even the hours that earlier versions gave it."""
    cleared_at = models.DateTimeField()
    sealed = models.BinaryField()
    """Every step and its outcome. Sealed, since an edition may keep them secret even once published."""

    class Meta:
        ordering = ["version"]
        constraints = [models.UniqueConstraint(fields=["auction", "version"], name="one_result_a_version")]

    def __str__(self) -> str:
        return f"{self.auction} v{self.version}"

    def get_absolute_url(self) -> str:
        return reverse("results", args=[self.auction_id])


class Publication(AppendOnly, Model):
    result = models.OneToOneField(Result, models.PROTECT, related_name="publication")
    published_at = models.DateTimeField()

    def __str__(self) -> str:
        return str(self.result)


class Finality(AppendOnly, Model):
    """A result whose appeal period ended with no later version published. It binds from then on (5.3)."""

    result = models.OneToOneField(Result, models.PROTECT, related_name="finality")
    final_at = models.DateTimeField()

    def __str__(self) -> str:
        return str(self.result)


class Disclosure(AppendOnly, Model):
    """A published result's signed record and totals, stored once, when its prices become public."""

    result = models.OneToOneField(Result, models.PROTECT, related_name="disclosure")
    record = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    need_mw = models.BigIntegerField()
    offered_mw = models.BigIntegerField()
    accepted_mw = models.BigIntegerField()
    value = models.BigIntegerField()
    """Kopecks, at the offered prices. The volumes are sums over hours."""
    bidders = models.PositiveIntegerField()

    def __str__(self) -> str:
        return str(self.result)


class UnitDay(AppendOnly, Model):
    """What one unit offered and won on one day, in the clear, once a result is disclosed."""

    result = models.ForeignKey(Result, models.PROTECT, related_name="unit_days")
    unit = models.ForeignKey(Unit, models.PROTECT, related_name="+", db_index=False)
    date = models.DateField()
    fuel = models.CharField(max_length=10, choices=Fuel.choices)
    offered_mw = models.BigIntegerField()
    accepted_mw = models.BigIntegerField()
    value = models.BigIntegerField()
    awards = models.JSONField()
    """[[hour, price in kopecks, accepted MW]…] for the accepted steps."""

    class Meta:
        indexes = [models.Index(fields=["unit", "date"])]

    def __str__(self) -> str:
        return f"{self.unit} {self.date}"
