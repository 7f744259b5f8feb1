from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from balancing.escrow.models import Transfer
from balancing.parties.models import Party
from balancing.rules.constants import constants_on
from balancing.rules.exposure import Exposure
from balancing.rules.guarantee import Guarantee
from balancing.rules.statement import Position
from billing.cases.models import Entry
from core.db.models import AppendOnly, Model

TERMS_FORMAT = 1


class Instrument(Entry):
    class Form(models.TextChoices):
        BANK = "bank", _("Bank guarantee")
        CASH = "cash", _("Cash deposit")

    party = models.ForeignKey(Party, models.PROTECT, related_name="instruments")
    form = models.CharField(max_length=4, choices=Form)
    issuer = models.CharField(max_length=200)
    number = models.CharField(max_length=50)
    amount = models.BigIntegerField()
    first_date = models.DateField()
    last_date = models.DateField(null=True, blank=True)
    released_at = models.DateTimeField(null=True, blank=True)
    release_reason = models.CharField(max_length=300, blank=True)
    claims = models.ManyToManyField(Transfer, related_name="instruments")

    claimed: Any
    """Annotated by `instruments`."""

    class Meta:
        ordering = ["first_date", "created_at", "number"]

    def __str__(self) -> str:
        return f"№ {self.number}, {self.issuer}"

    def get_absolute_url(self) -> str:
        return reverse("balancing-guarantee", args=[self.party_id])

    @property
    def left(self) -> int:
        return self.amount - int(self.claimed)


class Assessment(AppendOnly, Model):
    """A BRP's guarantee and limit for one trading day. A later one of the same day follows more money."""

    party = models.ForeignKey(Party, models.PROTECT, related_name="assessments", db_index=False)
    trading_date = models.DateField(db_index=True)
    serial = models.PositiveSmallIntegerField(default=1)
    made_at = models.DateTimeField()
    data_until = models.DateField()
    active_since = models.DateField()
    terms = models.JSONField()
    required = models.BigIntegerField()
    held = models.BigIntegerField()
    max_sale = models.BigIntegerField()
    is_near = models.BooleanField()
    """It would soon fall short: little is left, or an instrument that it needs is about to expire."""

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["party", "trading_date", "serial"], name="one_assessment_a_serial"
            )
        ]

    def __str__(self) -> str:
        return f"{self.party}, {self.trading_date:%d.%m.%Y}"

    def get_absolute_url(self) -> str:
        return f"{reverse('balancing-guarantee', args=[self.party_id])}?day={self.trading_date}"

    @property
    def shortfall(self) -> int:
        return max(self.required - self.held, 0)

    @staticmethod
    def fields_of(guarantee: Guarantee) -> dict[str, object]:
        exposure = vars(guarantee.exposure) | {"balanced_factor": str(guarantee.exposure.balanced_factor)}
        terms = {
            "position": vars(guarantee.position),
            "exposure": exposure,
            "price": str(guarantee.mean_price),
        }
        return {
            "terms": terms | {"format": TERMS_FORMAT},
            "required": guarantee.required,
            "held": guarantee.position.guarantee,
            "max_sale": guarantee.max_sale,
        }

    @cached_property
    def guarantee(self) -> Guarantee:
        exposure = self.terms["exposure"] | {
            "balanced_factor": Decimal(self.terms["exposure"]["balanced_factor"])
        }
        position, price = Position(**self.terms["position"]), Fraction(self.terms["price"])
        return Guarantee(position, Exposure(**exposure), price, constants_on(self.trading_date))
