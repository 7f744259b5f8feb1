"""Reads the balancing market's statements from their JSON."""

from collections import defaultdict
from collections.abc import Hashable
from datetime import date
from decimal import Decimal
from typing import Any, TypeVar

from balancing.rules.prices import PriceList, Prices
from balancing.rules.statement import (
    Activation,
    BalancingStatement,
    CorrectionStatement,
    GuaranteeStatement,
    ImbalanceStatement,
    Kind,
    Period,
    Position,
    Statement,
)
from core.rules.i18n import _
from core.rules.json_fields import Fields
from core.rules.statements import Json, faulty_statement, statement_fields
from core.rules.trading_time import DAY, FIRST_DATE, TradingHour

STATEMENT_FORMAT = "rezerv-balancing-statement/1"
LONGEST_PERIOD_DAYS = 366

Key = TypeVar("Key", bound=Hashable)


def read_statement(document: Json) -> Statement:
    """A value with a fault gives way to a stand-in, so that reading goes on and names every fault."""
    fields = statement_fields(document, STATEMENT_FORMAT)
    party = fields.place["party"] = fields.text("party")
    kind = fields.choice("kind", Kind)
    if kind is None:
        raise faulty_statement(fields.faults)
    read = {Kind.BALANCING: _balancing, Kind.GUARANTEE: _guarantee}.get(kind, _imbalance)
    statement = read(fields, party or "")
    if fields.faults:
        raise faulty_statement(fields.faults)
    return statement


def _energy(fields: Fields, key: str, *, signed: bool = True) -> int:
    return fields.scaled(key, 6, signed=signed) or 0


def _money(fields: Fields, key: str, *, signed: bool = True) -> int:
    return fields.scaled(key, 2, signed=signed) or 0


def _put(rows: dict[Key, Any], key: Key, value: object, item: Fields) -> None:
    if key not in rows:
        rows[key] = value
    elif item.has("hour"):
        item.fault("hour", "duplicate_hour", _("This hour is given twice."))
    else:
        item.fault("date", "duplicate_day", _("This day is given twice."))


def _report(fields: Fields, party: str) -> dict[str, Any]:
    first, last = fields.day("first_date"), fields.day("last_date")
    if first and last and not 0 <= (last - first).days < LONGEST_PERIOD_DAYS:
        message = _("give a day from first_date on, for a period of at most %s days.")
        fields.fault("last_date", "invalid", message % LONGEST_PERIOD_DAYS)
    period = Period(first or FIRST_DATE, last or FIRST_DATE)
    pays_vat = fields.flag("pays_vat") if fields.has("pays_vat") else True
    return {"party": party, "period": period, "vat_rate": fields.rate("vat_rate"), "pays_vat": pays_vat}


def _imbalance(fields: Fields, party: str) -> Statement:
    report, k_im = _report(fields, party), fields.rate("k_im") or Decimal(0)
    is_correction = fields.values["kind"] == Kind.CORRECTION
    imbalances: dict[TradingHour, int] = {}
    published, previous, previously_published = {}, {}, {}
    for item in fields.each("hours"):
        hour, energy = item.trading_hour(), _energy(item, "imbalance_mwh")
        prices = Prices(_money(item, "imbalance_price"), _money(item, "dam_price"))
        if hour:
            _put(imbalances, hour, energy, item)
            published[hour] = prices
        if hour and is_correction:
            previous[hour] = _energy(item, "previous_mwh")
            keys = zip(("previous_imbalance_price", "previous_dam_price"), prices, strict=True)
            previously_published[hour] = Prices(
                *(_money(item, key) if item.has(key) else same for key, same in keys)
            )
    report |= {"prices": PriceList(published, k_im), "imbalances": imbalances}
    if not is_correction:
        return ImbalanceStatement(**report)
    share = _money(fields, "share") if fields.has("share") else 0
    return CorrectionStatement(
        **report, previous=previous, previous_prices=PriceList(previously_published, k_im), share=share
    )


def _balancing(fields: Fields, party: str) -> Statement:
    report, activations = _report(fields, party), _activations(fields, "hours")
    previous = _activations(fields, "previous_hours") if fields.has("previous_hours") else None
    return BalancingStatement(**report, activations=activations, previous=previous)


def _activations(fields: Fields, name: str) -> dict[tuple[str, TradingHour], Activation]:
    activations: dict[tuple[str, TradingHour], Activation] = {}
    for item in fields.each(name):
        unit = item.place["unit"] = item.text("unit")
        hour = item.trading_hour()
        up, down = (_energy(item, key, signed=False) for key in ("up_mwh", "down_mwh"))
        activation = Activation(up, _money(item, "up_price"), down, _money(item, "down_price"))
        if unit and hour:
            _put(activations, (unit, hour), activation, item)
    return activations


def _guarantee(fields: Fields, party: str) -> Statement:
    day = fields.day("date") or FIRST_DATE
    data_until = fields.day("data_until") if fields.has("data_until") else day - DAY
    return GuaranteeStatement(
        party=party,
        trading_date=day,
        data_until=data_until or FIRST_DATE,
        active_since=fields.day("active_since") or FIRST_DATE,
        position=Position(
            guarantee=_money(fields, "guarantee", signed=False),
            receivable=_money(fields, "receivable", signed=False),
            payable=_money(fields, "payable", signed=False),
            installed=_energy(fields, "installed_mw", signed=False),
            sold=_energy(fields, "sold_mwh"),
            sold_bilateral=_energy(fields, "sold_bilateral_mwh"),
        ),
        imbalances=_member_imbalances(fields),
        consumption=_consumption(fields),
        shortage_prices=_shortage_prices(fields),
    )


def _member_imbalances(fields: Fields) -> dict[str, dict[TradingHour, int]]:
    members: dict[str, dict[TradingHour, int]] = defaultdict(dict)
    for item in fields.each("imbalances"):
        member = item.place["unit"] = item.text("member")
        hour, energy = item.trading_hour(), _energy(item, "imbalance_mwh")
        if member and hour:
            _put(members[member], hour, energy, item)
    return dict(members)


def _consumption(fields: Fields) -> dict[str, dict[date, int]]:
    points: dict[str, dict[date, int]] = defaultdict(dict)
    for item in fields.each("consumption"):
        point = item.place["unit"] = item.text("point")
        day = item.place["date"] = item.day("date")
        energy = _energy(item, "energy_mwh", signed=False)
        if point and day:
            _put(points[point], day, energy, item)
    return dict(points)


def _shortage_prices(fields: Fields) -> dict[TradingHour, int]:
    prices: dict[TradingHour, int] = {}
    for item in fields.each("negative_prices"):
        hour, price = item.trading_hour(), _money(item, "price")
        if hour:
            _put(prices, hour, price, item)
    return prices
