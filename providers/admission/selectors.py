from collections import Counter
from collections.abc import Iterable
from datetime import date, datetime
from uuid import UUID

from django.db.models import QuerySet

from core.accounts.models import User
from core.accounts.roles import Permission
from core.accounts.selectors import seen_by
from providers.admission.models import GasContract, Pause


def paused_provider_ids(instant: datetime) -> set[UUID]:
    pauses = Pause.objects.filter(started_at__lte=instant).exclude(ended_at__lte=instant)
    return set(pauses.values_list("provider", flat=True))


def contracted_gas_m3(
    unit_ids: Iterable[UUID], *, first_date: date, last_date: date, at: datetime
) -> Counter[UUID]:
    """For each unit, the gas under the contracts on file at that instant that run through the whole period."""
    contracts = GasContract.objects.filter(
        unit__in=list(unit_ids), first_date__lte=first_date, last_date__gte=last_date, created_at__lte=at
    ).exclude(removed_at__lte=at)
    volumes: Counter[UUID] = Counter()
    for contract in contracts:
        volumes[contract.unit_id] += contract.volume_m3
    return volumes


def may_edit_cross_sections(user: User) -> bool:
    return user.can(Permission.KEEP_REGISTER) or user.can(Permission.RUN_AUCTIONS)


def gas_contracts_for(user: User) -> QuerySet[GasContract]:
    rows = GasContract.objects.filter(removed_at=None).select_related("unit", "document")
    rows = rows.order_by("unit__code", "-last_date", "pk")
    return seen_by(user, rows, company="unit__provider")
