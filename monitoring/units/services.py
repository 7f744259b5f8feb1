from datetime import date, datetime
from decimal import Decimal
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.accounts.selectors import members_with
from core.audit.services import record
from core.cautions import caution, together
from core.db.locks import lock
from core.rules.field_checks import checked_figure, invalid
from core.rules.refusals import Fault, required_text
from core.rules.trading_time import TradingHour
from core.tables.texts import folded
from monitoring.rules.constants import LONGEST_STEP, MICRO
from monitoring.rules.equipment import LARGEST_DEAD_BAND_HZ
from monitoring.units import events
from monitoring.units.models import Block, DeadBandOrder, Rating, ReserveUnit
from monitoring.units.selectors import block_named, service_providers
from providers.register.models import Provider

_UNITS = "reserve units"


@transaction.atomic
def register_unit(
    *, provider: Provider, code: str, name: str, actor: User, now: datetime, **rating: Any
) -> ReserveUnit:
    """With its first block."""
    require(actor, Permission.KEEP_REGISTER)
    lock(_UNITS)
    if not service_providers().filter(pk=provider.pk).exists():
        raise invalid("provider", _("This company isn't registered as a balancing service provider."))
    code = _checked_code(code, field="code")
    if folded(code) in map(folded, ReserveUnit.objects.values_list("code", flat=True)):
        raise invalid("code", _("Another monitored unit has this code."), code="duplicate_code")
    unit = ReserveUnit.objects.create(provider=provider, code=code, name=name.strip())
    record(events.UNIT_REGISTERED, subject=unit, actor=actor, now=now)
    rate_block(unit=unit, **rating, actor=actor, now=now)
    return unit


@transaction.atomic
@together()
def rate_block(
    *,
    unit: ReserveUnit,
    block: str,
    first_date: date,
    nominal: int,
    droop: Decimal,
    dead_band: int | None = None,
    step: int = 1,
    duty: str = Rating.Duty.FCR,
    actor: User,
    now: datetime,
) -> None:
    """A code that the unit doesn't have adds a block."""
    require(actor, Permission.KEEP_REGISTER)
    lock(_UNITS)
    _check_dead_band(dead_band)
    if not 1 <= step <= LONGEST_STEP:
        raise invalid("step", _("Give a step of 1 to %s seconds.") % LONGEST_STEP)
    rated = _block(unit, _checked_code(block, field="block"))
    rating = Rating(
        block=rated,
        first_date=first_date,
        serial=Rating.objects.filter(block=rated).count() + 1,
        duty=duty,
        nominal=nominal,
        droop=checked_figure(droop, field="droop", positive=True),
        dead_band=dead_band,
        step=step,
        created_by=actor,
        created_at=now,
    )
    rating.equipment()  # It refuses figures that can't be judged.
    rating.save()
    record(events.BLOCK_RATED, subject=rating, actor=actor, now=now, notify=_engineers(unit))


@transaction.atomic
def order_dead_band(
    *,
    unit: ReserveUnit,
    starts_at: datetime,
    ends_at: datetime | None = None,
    dead_band: int | None = None,
    block: str = "",
    reference: str,
    actor: User,
    now: datetime,
) -> None:
    require(actor, Permission.DISPATCH)
    lock(_UNITS)
    _check_dead_band(dead_band)
    for field, instant in (("starts_at", starts_at), ("ends_at", ends_at)):
        if instant and instant != TradingHour.containing(instant).starts_at:
            raise invalid(field, _("An hour is judged with one dead band, so give a whole hour."))
    if ends_at and ends_at <= starts_at:
        raise invalid("ends_at", _("The order must end after it starts."))
    order = DeadBandOrder.objects.create(
        unit=unit,
        block=block_named(unit, block) if block else None,
        serial=DeadBandOrder.objects.filter(unit=unit).count() + 1,
        starts_at=starts_at,
        ends_at=ends_at,
        dead_band=dead_band,
        reference=required_text(reference, field="reference", message=_("Give the order's number.")),
        created_by=actor,
        created_at=now,
    )
    record(
        events.DEAD_BAND_ORDERED,
        subject=order,
        actor=actor,
        now=now,
        reason=order.reference,
        notify=_engineers(unit),
    )


def _checked_code(code: str, *, field: str) -> str:
    if not (code.strip() and code.isprintable()):
        raise invalid(field, _("Give a code of letters, digits and signs."))
    return code.strip()


def _check_dead_band(dead_band: int | None) -> None:
    if not 0 <= (dead_band or 0) <= LARGEST_DEAD_BAND_HZ * MICRO:
        raise invalid("dead_band", _("Give the dead band in Hz, from 0 and below 0.2."))


def _block(unit: ReserveUnit, code: str) -> Block:
    blocks = {folded(each.code): each for each in Block.objects.filter(unit=unit)}
    if blocks and folded(code) not in blocks:
        message = _("This adds block %s to the unit. Its hours then need that block's telemetry too.")
        caution([Fault(code="adds_block", message=message % code)])
    return blocks.get(folded(code)) or Block.objects.create(unit=unit, code=code)


def _engineers(unit: ReserveUnit) -> list[User]:
    return list(members_with(Permission.TRADE, company_ids=[unit.provider_id]))
