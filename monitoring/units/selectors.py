from uuid import UUID

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from core.accounts.models import User, has_role
from core.accounts.selectors import seen_by
from core.rules.field_checks import invalid
from core.rules.systems import MarketRole
from core.tables import BadCell, Codes
from monitoring.units.models import Block, ReserveUnit
from providers.register.models import Provider
from providers.register.selectors import providers_under_contract


def service_providers() -> QuerySet[Provider]:
    return providers_under_contract().filter(has_role(MarketRole.BSP))


def units_in_full() -> QuerySet[ReserveUnit]:
    return ReserveUnit.objects.select_related("provider").prefetch_related("blocks__ratings", "orders")


def units_for(user: User) -> QuerySet[ReserveUnit]:
    return seen_by(user, units_in_full())


def unit_for(user: User, unit_id: UUID) -> ReserveUnit:
    return get_object_or_404(units_for(user), pk=unit_id)


def block_named(unit: ReserveUnit, code: str) -> Block:
    blocks = {block.code: block for block in unit.blocks.all()}
    try:
        return blocks[Codes(blocks)(code)]
    except BadCell as refusal:
        raise invalid("block", refusal.message, code="unknown_block") from None
