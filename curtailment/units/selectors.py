from collections.abc import Iterable
from datetime import datetime
from uuid import UUID

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from core.accounts.models import User, has_role
from core.accounts.selectors import seen_by
from core.rules.field_checks import invalid
from core.rules.systems import MarketRole
from core.rules.trading_time import kyiv_date
from curtailment.units.models import GreenUnit
from providers.register.models import Provider
from providers.register.selectors import providers_under_contract


def producers() -> QuerySet[Provider]:
    return providers_under_contract().filter(has_role(MarketRole.GREEN_PRODUCER))


def units_in_full() -> QuerySet[GreenUnit]:
    return GreenUnit.objects.select_related("provider").prefetch_related("ratings", "tariffs")


def units_in_service() -> QuerySet[GreenUnit]:
    """Those that can be given a command."""
    return units_in_full().filter(provider__in=producers())


def chosen_units(codes: Iterable[str], technologies: Iterable[str], at: datetime) -> list[GreenUnit]:
    """Those that are named, and all of these technologies that are in service then."""
    named, units = set(codes), list(units_in_service())
    if unknown := named - {unit.code for unit in units}:
        raise invalid("units", _("No green producer has these units: %s.") % ", ".join(sorted(unknown)[:20]))
    day = kyiv_date(at)
    return [
        unit
        for unit in units
        if unit.code in named or (unit.technology in technologies and unit.serves_on(day))
    ]


def units_for(user: User) -> QuerySet[GreenUnit]:
    return seen_by(user, units_in_full())


def unit_for(user: User, unit_id: UUID) -> GreenUnit:
    return get_object_or_404(units_for(user), pk=unit_id)
