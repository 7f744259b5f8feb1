"""The checks and rows that a form and a table have in common. `SEVERAL_CASES` is held."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from core.accounts.models import User
from core.accounts.roles import Permission
from core.accounts.selectors import members_with
from core.audit.event import Event
from core.audit.services import record
from core.cautions import caution
from core.rules import formats
from core.rules.field_checks import checked_figure, invalid
from core.rules.refusals import Fault, required_text
from core.tables.texts import folded
from curtailment.units.models import PERIODS, GreenUnit, Rating, Tariff
from providers.register.models import Provider

LONGEST_CODE, LONGEST_NAME, LONGEST_REFERENCE = 40, 200, 100
USUAL_PRICES = range(1_000_00, 50_000_00)
"""Kopecks per MWh. The regulator publishes kopecks per kWh, which are a tenth of the figure that we ask for."""


def add_unit(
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
) -> tuple[GreenUnit, date]:
    code = required_text(code, field="code", message=_("Give the unit's code."))
    _require_short(code, "code", LONGEST_CODE)
    _require_short(name, "name", LONGEST_NAME)
    unit = GreenUnit.objects.create(provider=provider, code=code, name=name.strip(), technology=technology)
    add_rating(unit, first_date=first_date.replace(day=1), **rating, actor=actor, now=now)
    add_tariff(
        unit, first_date=first_date, price=price, is_auction_price=is_auction_price, actor=actor, now=now
    )
    return unit, first_date


def _require_short(text: str, field: str, most: int) -> None:
    if len(text) > most:
        raise invalid(field, _("A name or code here may have at most %s characters.") % most)


def add_rating(
    unit: GreenUnit,
    *,
    first_date: date,
    installed: int,
    ramp_kw_per_min: Decimal,
    period_minutes: int,
    references: Sequence[str] = (),
    actor: User,
    now: datetime,
) -> None:
    if installed <= 0:
        raise invalid("installed", _("Give a number above 0."))
    if period_minutes not in PERIODS:
        raise invalid("period_minutes", _("Give one of these: %s.") % ", ".join(map(str, PERIODS)))
    names = [each.strip() for each in references if each.strip()]
    _require_short(max(names, key=len, default=""), "references", LONGEST_REFERENCE)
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


def add_tariff(
    unit: GreenUnit, *, first_date: date, price: int, is_auction_price: bool, actor: User, now: datetime
) -> None:
    if price <= 0:
        raise invalid("price", _("Give a number above 0."))
    if price not in USUAL_PRICES:
        message = _("%s UAH per MWh is an unusual tariff. 1 kopeck per kWh is 10 UAH per MWh.")
        caution([Fault(code="unusual_tariff", message=message % formats.uah(price), unit=unit.code)])
    Tariff.objects.create(
        unit=unit,
        first_date=first_date,
        serial=Tariff.objects.filter(unit=unit).count() + 1,
        price=price,
        is_auction_price=is_auction_price,
        created_by=actor,
        created_at=now,
    )


def tell(event: Event, changes: Iterable[tuple[GreenUnit, date]], actor: User, now: datetime) -> None:
    """One entry and one notice for each producer, however many of its units change."""
    by_producer = defaultdict(list)
    for unit, day in changes:
        by_producer[unit.provider_id].append((unit, day))
    for provider_id, own in by_producer.items():
        record(
            event,
            subject=own[0][0],
            actor=actor,
            now=now,
            reason="; ".join(f"{unit}: {day:%d.%m.%Y}" for unit, day in own),
            notify=members_with(Permission.ACCOUNT, company_ids=[provider_id]),
        )
