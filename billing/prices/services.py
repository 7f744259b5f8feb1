from collections.abc import Iterator, Mapping
from datetime import date, datetime
from decimal import Decimal

from django.db import transaction
from django.utils.translation import gettext as _

from billing.cases.kinds import Kind
from billing.cases.models import SEVERAL_CASES
from billing.prices import events
from billing.prices.models import DayAhead, Rate
from billing.rules.day_ahead import Trade, weighted_price
from billing.rules.price_questions import ask, dam_price_questions, fuel_price_questions
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.services import record
from core.cautions import together
from core.db.locks import lock, locked
from core.rules import formats
from core.rules.amounts import uah_text
from core.rules.field_checks import checked_figure, invalid
from core.rules.plant import Fuel
from core.rules.refusals import Fault, required_text
from core.rules.trading_time import FIRST_DATE, LAST_DATE, Decade

MAX_PRICE = 10_000_000_00


def decade_from(first_date: date) -> Decade:
    if first_date.day not in (1, 11, 21) or not FIRST_DATE <= first_date <= LAST_DATE:
        raise invalid("first_date", _("A decade starts on day 1, 11 or 21."), code="not_a_decade")
    return Decade(first_date)


@transaction.atomic
def set_rate(
    *,
    kind: str,
    first_date: date,
    value: Decimal,
    source: str,
    actor: User,
    now: datetime,
    confirm: bool = False,
) -> Rate:
    require(actor, Permission.SETTLE)
    source = required_text(source, field="source", message=_("Name the source."))
    value = checked_figure(value, field="value", positive=kind == Rate.Kind.GAS_CAP)
    if kind == Rate.Kind.GAS_CAP:
        decade_from(first_date)  # a decade has one cost price, so one cap
        ask(fuel_price_questions(Fuel.GAS, value, field="value"), confirm=confirm)
    elif value >= 100:
        raise invalid("value", _("Give the rate in per cent, below 100."))
    elif 0 < value < 1:
        message = _("The rate is in per cent: 20, not 0.2.")
        ask([Fault(code="unusual_value", message=message, field="value")], confirm=confirm)
    lock(SEVERAL_CASES)
    figures = {"value": value, "source": source}
    rate, _is_new = Rate.objects.update_or_create(kind=kind, first_date=first_date, defaults=figures)
    record(
        events.RATE_SET, subject=rate, actor=actor, now=now, reason=source, details={"value": f"{value:f}"}
    )
    _follow(first_date, now=now)
    return rate


@transaction.atomic
def remove_rate(*, rate: Rate, actor: User, now: datetime) -> None:
    require(actor, Permission.SETTLE)
    lock(SEVERAL_CASES)
    record(events.RATE_REMOVED, subject=rate, actor=actor, now=now, details={"value": f"{rate.value:f}"})
    rate.delete()
    _follow(rate.first_date, now=now)


@transaction.atomic
def import_trades(*, days: Mapping[date, list[Trade]], actor: User, now: datetime) -> list[DayAhead]:
    """Keep the hourly figures. No decade's price changes until an officer sets it."""
    require(actor, Permission.SETTLE)
    lock(SEVERAL_CASES)
    rows = []
    for decade in sorted({Decade.containing(day) for day in days}):
        row, _is_new = DayAhead.objects.get_or_create(first_date=decade.first_date)
        own = {day.isoformat(): trades for day, trades in days.items() if day in decade}
        row.days |= own
        row.save()
        record(events.TRADES_IMPORTED, subject=row, actor=actor, now=now, details={"days": sorted(own)})
        rows.append(row)
    return rows


@transaction.atomic
def set_day_ahead_price(
    *,
    first_date: date,
    source: str,
    actor: User,
    now: datetime,
    price: int | None = None,
    confirm: bool = False,
) -> DayAhead:
    """With no `price`, it is computed from the imported hours."""
    require(actor, Permission.SETTLE)
    decade = decade_from(first_date)
    source = required_text(source, field="source", message=_("Name the source."))
    lock(SEVERAL_CASES)
    row = locked(DayAhead.objects.get_or_create(first_date=first_date)[0])
    price = weighted_price(decade, row.trades) if price is None else price
    if abs(price) > MAX_PRICE:
        raise invalid("price", _("The price is too large."))
    ask(_day_ahead_questions(price, row.computed_price), confirm=confirm)
    is_first = row.price is None
    row.price, row.source = price, source
    row.save()
    record(
        events.DAY_AHEAD_SET,
        subject=row,
        actor=actor,
        now=now,
        reason=source,
        details={"price": uah_text(price)},
    )
    for kind in Kind.known.values() if is_first else ():
        kind.announce_day_ahead_price(first_date, actor=actor, now=now)
    _follow(first_date, until=decade.last_date, now=now)
    return row


def _day_ahead_questions(price: int, computed: int | None) -> Iterator[Fault]:
    yield from dam_price_questions(price)
    if computed not in (None, price):
        message = _("The imported hours give %s UAH/MWh.") % formats.uah(computed)
        yield Fault(code="differs_from_hours", message=message, field="price")


def _follow(since: date, *, until: date | None = None, now: datetime) -> None:
    with together():
        for kind in Kind.known.values():
            kind.follow_prices(since=since, until=until, now=now)
