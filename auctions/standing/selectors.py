from datetime import datetime
from typing import NamedTuple

from django.db.models import Exists, OuterRef, QuerySet

from auctions.series.models import Series
from auctions.standing.models import Misfit, StandingVersion
from core.accounts.models import User
from providers.register.models import Unit
from providers.register.selectors import declarations_at


class Seat(NamedTuple):
    """One of the company's units in the series."""

    unit: Unit
    in_force: StandingVersion | None
    is_unfit: bool


def in_force(series: Series, *, at: datetime | None = None) -> QuerySet[StandingVersion]:
    """Each unit's standing offer, as it is or as it was at that instant."""
    versions = series.standing_versions.filter(set_at__lte=at) if at else series.standing_versions.all()
    later = versions.filter(unit=OuterRef("unit"), serial__gt=OuterRef("serial"))
    standing = versions.filter(~Exists(later)).exclude(content_tag="")
    return standing.select_related("unit__provider").order_by("unit__code")


def last_version(series: Series, unit: Unit) -> StandingVersion | None:
    return series.standing_versions.filter(unit=unit).order_by("serial").last()


def seats(series: Series, *, member: User, now: datetime) -> list[Seat]:
    """The company's units that are declared, or that still have a standing offer."""
    own = {each.unit_id: each for each in in_force(series).filter(unit__provider=member.company_id)}
    unfit = set(Misfit.objects.filter(version__in=own.values()).values_list("version__unit", flat=True))
    unit_ids = Unit.objects.filter(provider=member.company_id).values_list("pk", flat=True)
    return [
        Seat(declared.unit, own.get(unit_id), unit_id in unfit)
        for unit_id, declared in declarations_at(now, unit_ids=unit_ids).items()
        if unit_id in own or not declared.is_retired
    ]
