from collections.abc import Iterable
from datetime import datetime
from uuid import UUID

from django.db.models import OuterRef, Subquery

from providers.register.models import Declaration, StandingChange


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
