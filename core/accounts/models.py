from datetime import datetime

from django.conf import settings
from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from core.accounts.roles import MEMBER_ROLES, PERMISSIONS, STAFF_ROLES, Permission, Role, allows
from core.db.models import Model
from core.rules.systems import MarketRole, role_labels, systems_for, usual_roles

AUTHORITY_HINT = _("As acts print it after «діє на підставі»: Статуту, or довіреності № 5 від 04.01.2027.")


class Company(Model):
    """What an account acts for, and what files and deadlines belong to. Each is a `providers.Provider`."""

    name = models.CharField(_("name"), max_length=200)
    roles = models.JSONField(default=usual_roles)
    """Its `MarketRole`s as last approved; for a candidate, those that it applies for."""
    former_roles = models.JSONField(default=list, blank=True)
    """Those that it has given up. Its cases in their systems stay open to it."""

    def __str__(self) -> str:
        return self.name

    @property
    def is_reserve_provider(self) -> bool:
        return MarketRole.RESERVE_PROVIDER in self.roles

    @property
    def part_in(self) -> dict[str, bool]:
        """The systems in which it has or had a role. For templates: `{% if company.part_in.reserve %}`."""
        return {system.value: True for system in systems_for([*self.roles, *self.former_roles])}

    @property
    def role_labels(self) -> list[str]:
        return role_labels(self.roles)


def has_role(role: str, *, field: str = "roles") -> Q:
    """Of companies, or of rows whose `field` leads to a list of roles. SQLite can search JSON only as text."""
    return Q(**{f"{field}__icontains": f'"{role}"'})


class PartyDetails(models.Model):
    """What an act says of each of its parties, besides the name."""

    edrpou = models.CharField(_("EDRPOU code"), max_length=8, blank=True)
    vat_number = models.CharField(_("VAT number"), max_length=12, blank=True)
    eic = models.CharField(_("EIC code"), max_length=16, blank=True)
    iban = models.CharField(_("IBAN"), max_length=34, blank=True)
    bank_name = models.CharField(_("bank's name"), max_length=200, blank=True)
    address = models.CharField(_("address"), max_length=300, blank=True)
    signer_name = models.CharField(_("signer's full name"), max_length=200, blank=True)
    signer_position = models.CharField(_("signer's position"), max_length=200, blank=True)
    signer_authority = models.CharField(
        _("ground of the signer's authority"), max_length=200, blank=True, help_text=AUTHORITY_HINT
    )

    class Meta:
        abstract = True


class User(Model, AbstractBaseUser):
    """One person with one role, so nobody is both operator staff and a provider's member."""

    email = models.EmailField(_("email"), unique=True)
    name = models.CharField(_("full name"), max_length=200, blank=True)
    role = models.CharField(_("role"), max_length=20, choices=Role, default=Role.CANDIDATE)
    company = models.ForeignKey(Company, models.PROTECT, null=True, blank=True, related_name="members")
    language = models.CharField(_("language"), max_length=5, choices=settings.LANGUAGES, default="uk")
    is_active = models.BooleanField(default=True)
    feed_version = models.PositiveIntegerField(default=1)
    """Part of the calendar feed's secret, so raising it ends the old address."""

    objects = BaseUserManager()

    USERNAME_FIELD = EMAIL_FIELD = "email"

    class Meta:
        constraints = [
            models.CheckConstraint(
                name="only_members_have_a_company",
                condition=Q(role__in=MEMBER_ROLES, company__isnull=False)
                | (~Q(role__in=MEMBER_ROLES) & Q(company__isnull=True)),
            )
        ]

    def __str__(self) -> str:
        return f"{self.name} <{self.email}>" if self.name else self.email

    def get_absolute_url(self) -> str:
        return reverse("account")

    @property
    def is_operator(self) -> bool:
        return self.role in STAFF_ROLES

    @property
    def may(self) -> dict[str, bool]:
        """For templates: `{% if user.may.run_auctions %}`."""
        return {permission.name.lower(): True for permission in PERMISSIONS[self.role]}

    def can(self, permission: Permission) -> bool:
        return allows(self, permission)

    def is_party(self, company_id: object) -> bool:
        """Whether a company's case is this person's to see: staff see all, members their own."""
        return self.is_operator or (company_id is not None and self.company_id == company_id)


class Token(Model):
    """An API token. Only its digest is kept."""

    user = models.ForeignKey(User, models.PROTECT, related_name="tokens")
    name = models.CharField(_("name"), max_length=100)
    digest = models.CharField(max_length=64, unique=True)
    is_read_only = models.BooleanField(_("read-only"), default=False)
    created_at = models.DateTimeField()
    expires_at = models.DateTimeField()
    revoked_at = models.DateTimeField(null=True, blank=True)
    parent = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="children")
    """The token that issued this one, and whose revocation ends it."""

    def __str__(self) -> str:
        return self.name

    def is_live(self, now: datetime) -> bool:
        return self.revoked_at is None and now < self.expires_at


class Invitation(Model):
    """A one-time link to a new account or, with `account`, back into one. Only its digest is kept."""

    email = models.EmailField()
    role = models.CharField(max_length=20, choices=Role)
    company = models.ForeignKey(Company, models.PROTECT, null=True, blank=True, related_name="+")
    account = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    digest = models.CharField(max_length=64, unique=True)
    needs_confirmation = models.BooleanField(default=False)
    """A company's administrator was shown the link, so following it doesn't show whose the address is."""
    created_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    created_at = models.DateTimeField()
    expires_at = models.DateTimeField()
    ended_at = models.DateTimeField(null=True, blank=True)
    """When it was used or withdrawn."""

    def __str__(self) -> str:
        return self.email

    def get_absolute_url(self) -> str:
        return reverse("colleagues" if self.company_id else "staff")
