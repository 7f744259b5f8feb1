from collections.abc import Iterable
from datetime import datetime
from typing import TypeVar

from allauth.mfa.models import Authenticator
from django.db.models import Exists, F, Model, OuterRef, Q, QuerySet

from core.accounts.models import Invitation, User
from core.accounts.roles import STAFF_ROLES, Permission, Role, roles_with

Row = TypeVar("Row", bound=Model)

IS_CONFIRMED = Q(emailaddress__verified=True)
"""Of users: the address is known to be theirs, so they can sign in."""


def seen_by(user: User, rows: QuerySet[Row], *, company: str = "provider") -> QuerySet[Row]:
    """Staff see all, and anyone else the rows of their company, which `company` leads to."""
    # With `in`, someone who has no company matches nothing, rather than the rows that have none.
    return rows if user.is_operator else rows.filter(**{f"{company}__in": [user.company_id]})


def staff_with(permission: Permission) -> QuerySet[User]:
    return User.objects.filter(is_active=True, company=None, role__in=roles_with(permission))


def members_with(permission: Permission, *, company_ids: Iterable[object]) -> QuerySet[User]:
    return User.objects.filter(
        is_active=True, company__id__in=list(company_ids), role__in=roles_with(permission)
    )


def team_of(user: User) -> QuerySet[User]:
    """The people of the user's own company, or the operator's staff."""
    people = User.objects.filter(is_active=True, company=user.company_id).order_by("name", "email")
    factors = Authenticator.objects.filter(user=OuterRef("pk"))
    people = people.annotate(is_confirmed=F("emailaddress__verified"), has_second_factor=Exists(factors))
    return people if user.company_id else people.filter(role__in=STAFF_ROLES)


def administrators_of(company_id: object) -> QuerySet[User]:
    """A company's, or with None the operator's."""
    if company_id is None:
        return staff_with(Permission.ADMINISTER)
    return members_with(Permission.MANAGE_COMPANY, company_ids=[company_id])


def open_invitations(*, now: datetime) -> QuerySet[Invitation]:
    return Invitation.objects.filter(ended_at=None, expires_at__gt=now).order_by("created_at", "email")


def invitations_of(user: User, *, now: datetime) -> QuerySet[Invitation]:
    """The open invitations and recovery links of the user's team."""
    return open_invitations(now=now).filter(company=user.company_id).exclude(role=Role.CANDIDATE)


def has_second_factor(user: User) -> bool:
    return Authenticator.objects.filter(user=user).exists()
