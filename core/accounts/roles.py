"""Who may do what: the one table of roles and permissions."""

from enum import Enum, auto
from typing import Any, Literal

from django.db import models
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from core.rules.refusals import Forbidden


class Role(models.TextChoices):
    ADMINISTRATOR = "administrator", _("Administrator")
    REGISTRAR = "registrar", _("Registrar")
    AUCTION_OFFICER = "auction_officer", _("Auction officer")
    SETTLEMENT_OFFICER = "settlement_officer", _("Settlement officer")
    AUDITOR = "auditor", _("Auditor")
    DISPATCHER = "dispatcher", _("Dispatcher")

    CANDIDATE = "candidate", pgettext_lazy("role", "Candidate")
    PROVIDER_ADMIN = "provider_admin", _("Company administrator")
    TRADER = "trader", _("Trader")
    ACCOUNTANT = "accountant", _("Accountant")
    VIEWER = "viewer", _("Viewer")


class Permission(Enum):
    SEE_CASES = auto()
    """Anyone who works here: staff see every company's cases, members their own."""

    SEE_ALL = auto()
    KEEP_REGISTER = auto()
    RUN_AUCTIONS = auto()
    SETTLE = auto()
    DISPATCH = auto()
    READ_AUDIT = auto()
    ADMINISTER = auto()

    APPLY = auto()
    SEE_COMPANY = auto()
    MANAGE_COMPANY = auto()
    TRADE = auto()
    ACCOUNT = auto()


_STAFF = {Permission.SEE_CASES, Permission.SEE_ALL}
_STAFF_WORK = {Permission.KEEP_REGISTER, Permission.RUN_AUCTIONS, Permission.SETTLE, Permission.READ_AUDIT}
_MEMBER = {Permission.SEE_CASES, Permission.SEE_COMPANY}
_MEMBER_WORK = {Permission.APPLY, Permission.TRADE, Permission.ACCOUNT}

PERMISSIONS: dict[str, set[Permission]] = {
    Role.ADMINISTRATOR: _STAFF | _STAFF_WORK | {Permission.DISPATCH, Permission.ADMINISTER},
    Role.REGISTRAR: _STAFF | {Permission.KEEP_REGISTER},
    Role.AUCTION_OFFICER: _STAFF | {Permission.RUN_AUCTIONS},
    Role.SETTLEMENT_OFFICER: _STAFF | {Permission.SETTLE},
    Role.AUDITOR: _STAFF | {Permission.READ_AUDIT},
    Role.DISPATCHER: _STAFF | {Permission.DISPATCH},
    Role.CANDIDATE: {Permission.APPLY},
    Role.PROVIDER_ADMIN: _MEMBER | _MEMBER_WORK | {Permission.MANAGE_COMPANY},
    Role.TRADER: _MEMBER | {Permission.TRADE},
    Role.ACCOUNTANT: _MEMBER | {Permission.ACCOUNT},
    Role.VIEWER: _MEMBER,
}


def roles_with(permission: Permission) -> list[str]:
    return [str(role) for role, permissions in PERMISSIONS.items() if permission in permissions]


STAFF_ROLES = roles_with(Permission.SEE_ALL)
MEMBER_ROLES = roles_with(Permission.SEE_COMPANY)

Access = Permission | Literal["anyone", "signed_in"]
ANYONE: Access = "anyone"
SIGNED_IN: Access = "signed_in"


def allows(user: Any, access: Access) -> bool:
    """`user` may be anonymous or None."""
    if access == ANYONE:
        return True
    if not getattr(user, "is_active", False):
        return False
    return access == SIGNED_IN or access in PERMISSIONS[user.role]


def require(user: Any, permission: Access, *, company_id: object = None) -> None:
    """Refuse unless the user's role allows it, and, given a company, the user acts for that company."""
    if company_id is not None and getattr(user, "company_id", None) != company_id:
        raise Forbidden("forbidden", gettext("Only that company's own people can do this."))
    if not allows(user, permission):
        roles = roles_with(permission) if isinstance(permission, Permission) else Role.values
        message = gettext("Your role doesn't allow this. It is for: %s.")
        raise Forbidden("forbidden", message % ", ".join(str(Role(role).label) for role in roles))
