from collections.abc import Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from billing.cases.models import SEVERAL_CASES
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.accounts.selectors import members_with
from core.audit.event import Event
from core.audit.services import record
from core.db.locks import lock
from core.rules.field_checks import checked_figure, invalid
from core.rules.refusals import required_text
from core.tables.texts import folded
from curtailment.units import events
from curtailment.units.models import PERIODS, GreenUnit, Rating, Tariff
from curtailment.units.selectors import producers
from providers.register.models import Provider

LONGEST_NAME = 100


@transaction.atomic
def register_unit(
    *,
    provider: Provider,
    code: str,
    name: str,
    technology: str,
    first_date: date,
    price: int,
    is_auction_price: bool = False,
    actor: User,
    now: datetime,
    **rating: Any,
) -> GreenUnit:
    """With its first tariff, which runs from `first_date`."""
    require(actor, Permission.KEEP_REGISTER)
    lock(SEVERAL_CASES)
    if not producers().filter(pk=provider.pk).exists():
        raise invalid("provider", _("This company isn't registered as a green producer."))
    code = required_text(code, field="code", message=_("Give the unit's code."))
    if folded(code) in map(folded, GreenUnit.objects.values_list("code", flat=True)):
        raise invalid("code", _("Another green unit has this code."), code="duplicate_code")
    unit = GreenUnit.objects.create(provider=provider, code=code, name=name.strip(), technology=technology)
    _add_rating(unit, first_date.replace(day=1), actor, now, **rating)
    _add_tariff(unit, first_date, price, is_auction_price, actor, now)
    _tell(events.UNIT_REGISTERED, unit, first_date, actor, now)
    return unit


@transaction.atomic
def rate_unit(*, unit: GreenUnit, first_date: date, actor: User, now: datetime, **rating: Any) -> None:
    require(actor, Permission.KEEP_REGISTER)
    lock(SEVERAL_CASES)
    if first_date.day != 1:
        raise invalid("first_date", _("Technical data changes from the first day of a month."))
    _add_rating(unit, first_date, actor, now, **rating)
    _tell(events.UNIT_RATED, unit, first_date, actor, now)


@transaction.atomic
def set_tariff(
    *,
    unit: GreenUnit,
    first_date: date,
    price: int,
    is_auction_price: bool = False,
    actor: User,
    now: datetime,
) -> None:
    require(actor, Permission.SETTLE)
    lock(SEVERAL_CASES)
    _add_tariff(unit, first_date, price, is_auction_price, actor, now)
    _tell(events.TARIFF_SET, unit, first_date, actor, now)


def _add_rating(
    unit: GreenUnit,
    first_date: date,
    actor: User,
    now: datetime,
    *,
    installed: int,
    ramp_kw_per_min: Decimal,
    period_minutes: int,
    references: Sequence[str] = (),
) -> None:
    if installed <= 0:
        raise invalid("installed", _("Give a number above 0."))
    if period_minutes not in PERIODS:
        raise invalid("period_minutes", _("The metering period must divide an hour, as 15 or 60 minutes do."))
    names = [each.strip() for each in references if each.strip()]
    if any(len(each) > LONGEST_NAME for each in names):
        raise invalid("references", _("A reference's name may have at most %s characters.") % LONGEST_NAME)
    if len(set(map(folded, names))) < len(names):
        raise invalid("references", _("Two references have the same name."))
    Rating.objects.create(
        unit=unit,
        first_date=first_date,
        serial=Rating.objects.filter(unit=unit).count() + 1,
        installed=installed,
        ramp_kw_per_min=checked_figure(ramp_kw_per_min, field="ramp_kw_per_min", positive=True),
        period_minutes=period_minutes,
        references=names,
        created_by=actor,
        created_at=now,
    )


def _add_tariff(
    unit: GreenUnit, first_date: date, price: int, is_auction: bool, actor: User, now: datetime
) -> None:
    if price <= 0:
        raise invalid("price", _("Give a number above 0."))
    Tariff.objects.create(
        unit=unit,
        first_date=first_date,
        serial=Tariff.objects.filter(unit=unit).count() + 1,
        price=price,
        is_auction_price=is_auction,
        created_by=actor,
        created_at=now,
    )


def _tell(event: Event, unit: GreenUnit, first_date: date, actor: User, now: datetime) -> None:
    readers = members_with(Permission.ACCOUNT, company_ids=[unit.provider_id])
    record(
        event, subject=unit, actor=actor, now=now, details={"from": first_date.isoformat()}, notify=readers
    )
