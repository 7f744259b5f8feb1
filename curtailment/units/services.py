from datetime import date, datetime
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from billing.cases.models import SEVERAL_CASES
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.services import record
from core.cautions import together
from core.db.locks import lock
from core.rules.field_checks import invalid
from core.rules.refusals import OutOfOrder
from core.tables.texts import folded
from curtailment.units import events
from curtailment.units.entering import add_rating, add_tariff, add_unit, tell
from curtailment.units.models import GreenUnit
from curtailment.units.selectors import producers
from providers.register.models import Provider


@transaction.atomic
def register_unit(*, provider: Provider, code: str, actor: User, now: datetime, **facts: Any) -> GreenUnit:
    """With its technical data and its first tariff, which runs from `first_date`."""
    require(actor, Permission.KEEP_REGISTER)
    lock(SEVERAL_CASES)
    if not producers().filter(pk=provider.pk).exists():
        raise invalid("provider", _("This company isn't registered as a green producer."))
    if folded(code) in map(folded, GreenUnit.objects.values_list("code", flat=True)):
        raise invalid("code", _("Another green unit has this code."), code="duplicate_code")
    unit, first_date = add_unit(provider=provider, code=code, **facts, actor=actor, now=now)
    tell(events.UNIT_REGISTERED, [(unit, first_date)], actor, now)
    return unit


@transaction.atomic
def amend_unit(*, unit: GreenUnit, actor: User, now: datetime, **changes: Any) -> None:
    """Its `name`, `technology` or `last_date`."""
    require(actor, Permission.KEEP_REGISTER)
    lock(SEVERAL_CASES)
    unit.refresh_from_db()
    if not (changed := {name: value for name, value in changes.items() if value != getattr(unit, name)}):
        raise OutOfOrder("unchanged", _("Nothing was changed."))
    vars(unit).update(changed)
    unit.save(update_fields=list(changed))
    details = {name: str(value or "") for name, value in changed.items()}
    record(events.UNIT_AMENDED, subject=unit, actor=actor, now=now, details=details)


@transaction.atomic
def rate_unit(*, unit: GreenUnit, first_date: date, actor: User, now: datetime, **rating: Any) -> None:
    require(actor, Permission.KEEP_REGISTER)
    lock(SEVERAL_CASES)
    if first_date.day != 1:
        raise invalid("first_date", _("Technical data changes from the first day of a month."))
    add_rating(unit, first_date=first_date, **rating, actor=actor, now=now)
    tell(events.UNIT_RATED, [(unit, first_date)], actor, now)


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
    with together():
        add_tariff(
            unit, first_date=first_date, price=price, is_auction_price=is_auction_price, actor=actor, now=now
        )
        tell(events.TARIFF_SET, [(unit, first_date)], actor, now)
