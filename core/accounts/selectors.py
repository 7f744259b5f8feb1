from collections.abc import Iterable

from django.db.models import QuerySet

from core.accounts.models import User
from core.accounts.roles import Permission, roles_with


def staff_with(permission: Permission) -> QuerySet[User]:
    return User.objects.filter(is_active=True, company=None, role__in=roles_with(permission))


def members_with(permission: Permission, *, company_ids: Iterable[object]) -> QuerySet[User]:
    return User.objects.filter(is_active=True, company__in=list(company_ids), role__in=roles_with(permission))
