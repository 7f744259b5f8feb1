"""What the operator has approved: providers, their stations and units, and what each unit declares."""

from datetime import date

from django.db import models
from django.db.models import Q
from django.db.models.functions import Lower
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from core.accounts.models import Company, PartyDetails
from core.db.models import AppendOnly, Model
from core.files.models import StoredFile
from core.rules.codes import is_rnokpp
from core.rules.plant import DesignFuel, PlantType
from core.rules.systems import MarketRole
from core.rules.trading_time import kyiv_date


class Standing(models.TextChoices):
    CANDIDATE = "candidate", pgettext_lazy("standing", "Candidate")
    REGISTERED = "registered", pgettext_lazy("standing", "Registered")
    SUSPENDED = "suspended", pgettext_lazy("standing", "Suspended")
    REMOVED = "removed", pgettext_lazy("standing", "Removed")


UNDER_CONTRACT = (Standing.REGISTERED, Standing.SUSPENDED)
LISTED = (*UNDER_CONTRACT, Standing.REMOVED)


class Provider(Company, PartyDetails):
    """A company with its details as last approved. It shares its id with its `Company`."""

    edrpou = models.CharField(_("EDRPOU code"), max_length=10, blank=True)
    """Or a person's РНОКПП, so the public is shown `public_code`."""
    standing = models.CharField(max_length=12, choices=Standing, default=Standing.CANDIDATE)
    contract_number = models.CharField(_("contract number"), max_length=40, blank=True)
    registered_at = models.DateTimeField(null=True, blank=True)
    """With `contract_number`, of the contract for its first role, which for a reserve provider is the reserve's."""

    listed_role: str
    """Annotated by `register_entries`: the role whose Register is being read."""

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["edrpou"], condition=~Q(edrpou=""), name="one_company_per_edrpou"
            ),
            models.UniqueConstraint(fields=["eic"], condition=~Q(eic=""), name="one_company_per_eic"),
        ]

    def get_absolute_url(self) -> str:
        return reverse("provider", args=[self.pk])

    @property
    def public_code(self) -> str:
        return "" if is_rnokpp(self.edrpou) else self.edrpou

    @property
    def is_under_contract(self) -> bool:
        return self.standing in UNDER_CONTRACT

    @property
    def registered_date(self) -> date | None:
        return kyiv_date(self.registered_at) if self.registered_at else None

    def contracts_for(self, role: str) -> list["Contract"]:
        """Earliest first. A company that was entered without an application has only its own two fields."""
        joined = [contract for contract in self.contracts.all() if contract.role == role]
        if not joined and self.registered_at and role == self.roles[0]:
            return [Contract(role=role, number=self.contract_number, joined_at=self.registered_at)]
        return joined

    @property
    def current_contracts(self) -> list["Contract"]:
        return [contract for role in self.roles for contract in self.contracts_for(role)[-1:]]

    @property
    def listed_contract(self) -> "Contract | None":
        return next(reversed(self.contracts_for(self.listed_role)), None)

    @property
    def declared_units(self) -> list["Declaration"]:
        """The declarations in force. Needs a provider from `register_entries` or `providers_for`."""
        return [declaration for unit in self.units.all() for declaration in unit.in_force]


class Contract(AppendOnly, Model):
    """A company's joining the contract of one market role. One that comes back joins anew."""

    provider = models.ForeignKey(Provider, models.PROTECT, related_name="contracts")
    role = models.CharField(max_length=20)
    number = models.CharField(max_length=40, blank=True)
    """Empty for an earlier contract that release 1.0.0 replaced, since it kept no number."""
    joined_at = models.DateTimeField()

    class Meta:
        ordering = ["joined_at"]

    def __str__(self) -> str:
        return self.number

    @property
    def joined_date(self) -> date:
        return kyiv_date(self.joined_at)

    @property
    def role_label(self) -> str:
        return MarketRole(self.role).label


class StandingChange(AppendOnly, Model):
    """Kept so that a gate that is cleared late still sees the Register as it was at its closure."""

    provider = models.ForeignKey(Provider, models.PROTECT, related_name="standing_changes")
    standing = models.CharField(max_length=12, choices=Standing)
    reason = models.TextField(blank=True)
    effective_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"{self.provider}: {self.standing}"


class Station(Model):
    provider = models.ForeignKey(Provider, models.PROTECT, related_name="stations")
    name = models.CharField(_("name"), max_length=200)

    def __str__(self) -> str:
        return self.name


class Unit(Model):
    """A whole station or one block of it: what an offer is for."""

    provider = models.ForeignKey(Provider, models.PROTECT, related_name="units")
    station = models.ForeignKey(Station, models.PROTECT, related_name="units")
    code = models.SlugField(_("code"), max_length=30, unique=True)
    """Never changes: receipts and public records name it."""
    name = models.CharField(_("name"), max_length=200)
    eic = models.CharField(_("EIC code"), max_length=16, blank=True)
    is_block = models.BooleanField(_("one block of its station"))

    in_force: list["Declaration"]
    """Prefetched for `Provider.declared_units`: the latest declaration, unless it retires the unit."""

    class Meta:
        ordering = ["code"]
        constraints = [models.UniqueConstraint(Lower("code"), name="unit_code_ignoring_case")]

    def __str__(self) -> str:
        return self.code


class FormerEic(AppendOnly, Model):
    """A unit's EIC until an approved change. Awards won before then are those of the plant that it named."""

    unit = models.ForeignKey(Unit, models.PROTECT, related_name="former_eics")
    eic = models.CharField(max_length=16)
    ended_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.unit.code


class Declaration(AppendOnly, Model):
    """A unit's figures from the instant of their approval until the next declaration (2.2, 2.5)."""

    unit = models.ForeignKey(Unit, models.PROTECT, related_name="declarations")
    effective_at = models.DateTimeField()
    pmax_mw = models.PositiveIntegerField()
    pmin_mw = models.PositiveIntegerField()
    design_fuel = models.CharField(max_length=10, choices=DesignFuel.choices)
    plant_type = models.CharField(max_length=12, choices=PlantType.choices)
    has_mixed_fuels = models.BooleanField(default=False)
    """A whole station whose equipment has several design fuels, which only the 2022 editions admit."""
    gas_m3_per_mwh = models.CharField(max_length=20, blank=True)
    coal_kg_per_mwh = models.CharField(max_length=20, blank=True)
    """K_b and K_c of the 2022 editions, as plain decimals; empty if not declared."""
    is_retired = models.BooleanField(default=False)
    """The provider has taken the unit out of its declaration."""

    def __str__(self) -> str:
        return self.unit.code


class Extract(AppendOnly, Model):
    """An issued extract from the Register."""

    provider = models.ForeignKey(Provider, models.PROTECT, related_name="extracts")
    number = models.CharField(max_length=30)
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    issued_at = models.DateTimeField()

    class Meta:
        ordering = ["-issued_at", "id"]

    def __str__(self) -> str:
        return self.number
