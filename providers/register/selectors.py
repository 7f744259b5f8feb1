from collections.abc import Iterable
from datetime import datetime
from uuid import UUID

from django.db.models import OuterRef, QuerySet, Subquery

from core.accounts.models import User
from core.accounts.roles import Permission
from core.accounts.selectors import members_with
from providers.register.models import Declaration, Provider, StandingChange


def declarations_at(instant: datetime, *, unit_ids: Iterable[UUID] | None = None) -> dict[UUID, Declaration]:
    """The declaration in force for each unit, retired ones too, by unit id and in order of code.

    Each comes with its unit and provider, and with `standing`: the provider's at that instant.
    """
    standings = StandingChange.objects.filter(provider=OuterRef("unit__provider"), effective_at__lte=instant)
    rows = (
        Declaration.objects.filter(effective_at__lte=instant)
        .annotate(standing=Subquery(standings.order_by("-effective_at").values("standing")[:1]))
        .select_related("unit__provider")
        .order_by("unit__code", "effective_at")
    )
    if unit_ids is not None:
        rows = rows.filter(unit__in=list(unit_ids))
    return {declaration.unit_id: declaration for declaration in rows}


def current_declarations() -> QuerySet[Declaration]:
    """Each unit's last approved declaration, with its unit and station, in order of code."""
    latest = Declaration.objects.filter(unit=OuterRef("unit")).order_by("-effective_at").values("pk")[:1]
    rows = Declaration.objects.filter(pk=Subquery(latest))
    return rows.select_related("unit__station").order_by("unit__code")


def administrators_of(provider: Provider) -> QuerySet[User]:
    return members_with(Permission.MANAGE_COMPANY, company_ids=[provider.pk])
