"""Who takes part in the balancing market, and the operator's settings for it."""

from datetime import time

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from balancing.rules.statement import Period
from core.db.models import Model
from core.rules.amounts import mwh_text
from core.rules.refusals import OutOfOrder
from core.rules.trading_time import LAST_DATE
from providers.register.models import Provider


class Market(Model):
    """The one row of settings. It is the subject of the terms that concern no one party."""

    first_date = models.DateField()
    """Of the first month that is settled here. Earlier data only sizes guarantees."""
    special_iban = models.CharField(max_length=34)
    checks_guarantees = models.BooleanField(default=False)
    check_time = models.TimeField(default=time(9, 30))
    nets_decades = models.BooleanField(default=False)
    warning_percent = models.PositiveSmallIntegerField(default=80)
    bank_emails = models.JSONField(default=list)
    metering_email = models.EmailField(blank=True)
    booked_until = models.DateField(null=True, blank=True)
    """The escrow accounts' statements are all in up to the end of this day."""

    def __str__(self) -> str:
        return "Балансуючий ринок"

    def get_absolute_url(self) -> str:
        return reverse("balancing-board")

    @classmethod
    def load(cls) -> "Market":
        if market := cls.objects.first():
            return market
        raise OutOfOrder("market_not_set_up", gettext("The balancing market's settings must be saved first."))


class Side(models.TextChoices):
    BRP = "brp", _("BRP")
    BSP = "bsp", _("BSP")


class Dated(Model):
    first_date = models.DateField()
    last_date = models.DateField(null=True, blank=True)

    class Meta:
        abstract = True

    @property
    def days(self) -> Period:
        return Period(self.first_date, self.last_date or LAST_DATE)


class Party(Dated):
    """A company in one role. Its lock guards its reports, escrow, guarantee and standing."""

    provider = models.ForeignKey(Provider, models.PROTECT, related_name="balancing_parties")
    role = models.CharField(max_length=3, choices=Side)
    short_name = models.CharField(max_length=100, blank=True)
    is_supplier = models.BooleanField(default=False)
    escrow_iban = models.CharField(max_length=34, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["provider", "role"], name="one_party_a_role"),
            models.UniqueConstraint(
                fields=["escrow_iban"], condition=~models.Q(escrow_iban=""), name="one_party_an_escrow"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.provider.name} ({'СВБ' if self.is_brp else 'ППБ'})"

    def get_absolute_url(self) -> str:
        return reverse("balancing-party", args=[self.pk])

    @property
    def title(self) -> str:
        """In the reader's language, which the name that records keep is not."""
        return f"{self.provider.name} ({self.get_role_display()})"

    @property
    def code(self) -> str:
        return self.provider.eic

    @property
    def is_brp(self) -> bool:
        return self.role == Side.BRP


class Member(Model):
    """A market participant that a BRP answers for. It needs no account here."""

    code = models.CharField(max_length=16, unique=True)
    name = models.CharField(max_length=200)

    def __str__(self) -> str:
        return self.code


class Membership(Dated):
    """A member's days in one group with one installed power. No two of a member's overlap."""

    party = models.ForeignKey(Party, models.PROTECT, related_name="memberships")
    member = models.ForeignKey(Member, models.PROTECT, related_name="memberships")
    installed = models.BigIntegerField(default=0)
    """Watts."""
    only_trades = models.BooleanField(default=False)
    """Otherwise, a member without metering points needs its imbalance given."""

    def __str__(self) -> str:
        return f"{self.member} {self.first_date}"

    @property
    def installed_mw(self) -> str:
        return mwh_text(self.installed).rstrip("0").rstrip(".")


class Point(Dated):
    """A metering point's days with one member. No two of a code overlap."""

    member = models.ForeignKey(Member, models.PROTECT, related_name="points")
    code = models.CharField(max_length=40, db_index=True)
    name = models.CharField(max_length=200, blank=True)

    def __str__(self) -> str:
        return self.code


class BalancingUnit(Dated):
    """A unit's days with one BSP and member. No two of a code overlap."""

    party = models.ForeignKey(Party, models.PROTECT, related_name="units")
    member = models.ForeignKey(Member, models.PROTECT, null=True, blank=True, related_name="units")
    """Whose imbalance its balancing energy is taken out of."""
    code = models.CharField(max_length=40, db_index=True)
    name = models.CharField(max_length=200, blank=True)

    def __str__(self) -> str:
        return self.code
