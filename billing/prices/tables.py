"""Hourly day-ahead prices and volumes: a long table, or the Market Operator's file for one day."""

import re
from collections.abc import Iterable
from dataclasses import replace
from datetime import date

from django.utils.translation import gettext as _

from billing.prices.models import DayAhead
from billing.rules.day_ahead import Trade
from core.rules.refusals import BadInput, Fault, Refusal
from core.rules.trading_time import hours_in
from core.tables import (
    DATE,
    HOUR,
    MWH_UNITS,
    PRICE,
    PRICE_UNITS,
    BadCell,
    Column,
    Heading,
    Layout,
    Number,
    Scaled,
    parse_date,
    read_table,
    to_csv,
    unreadable,
)
from core.tables.cells import shown

parse_market_price = Scaled(2, Number(minimum=-10_000_000, maximum=10_000_000, units=PRICE_UNITS))
_VOLUME = Column(
    "volume_mwh",
    Scaled(6, Number(maximum=1_000_000, units=MWH_UNITS)),
    ("Обсяг продажу", "Sales volume"),
    MWH_UNITS,
    fallback_headers=("Обсяг", "Volume"),
)
_LAYOUT = Layout((DATE, HOUR, replace(PRICE, parse=parse_market_price), _VOLUME), unique=("date", "hour"))
_INTRADAY = re.compile(r"\b(?:idm|вдр|intraday|внутрішньодобов\w+)\b", re.IGNORECASE)
_INTRADAY_COLUMN = re.compile(r"(?:остання|last) (?:ціна|price)", re.IGNORECASE)
_DAY_AHEAD = re.compile(r"\b(?:dam|рдн|day.ahead|на добу наперед)\b", re.IGNORECASE)
_DATE_IN_NAME = re.compile(r"(?<!\d)(?:\d{4}[-._]\d\d[-._]\d\d|\d\d[-._]\d\d[-._]\d{4})(?!\d)")


def read_trades(sources: Iterable[tuple[str, bytes | str]], *, day: date | None) -> dict[date, list[Trade]]:
    """Whole days from named tables. One with no date column is dated by `day`, or else by its name."""
    days: dict[date, list[Trade]] = {}
    for name, source in sources:
        try:
            found = _read_one(name, source, day or _date_in(name))
        except Refusal as refusal:
            raise _in_file(name, refusal) from refusal
        if repeated := sorted(days.keys() & found.keys()):
            fault = Fault(code="duplicate_day", message=_("Another file has this day too."), date=repeated[0])
            raise _in_file(name, unreadable([fault]))
        days |= found
    if not days:
        raise BadInput("required", _("Choose a file, or paste the table."))
    return days


def _in_file(name: str, refusal: Refusal) -> Refusal:
    message = f"{name}: {refusal.message}" if name else refusal.message
    faults = [replace(fault, field=None) for fault in refusal.faults]
    return type(refusal)(refusal.code, message, faults=faults)


def _date_in(name: str) -> date | None:
    found = _DATE_IN_NAME.findall(name)
    try:
        return parse_date(re.sub("[-_]", ".", found[0])) if len(found) == 1 else None
    except BadCell:
        return None


def _require_day_ahead(texts: list[str]) -> None:
    """The Market Operator's file for the intraday market has the same price and volume columns."""
    for text in texts:
        if _INTRADAY_COLUMN.match(text) or (_INTRADAY.search(text) and not _DAY_AHEAD.search(text)):
            message = _(
                "“%s” shows that this table is the intraday market's. The day-ahead market's is needed."
            )
            raise unreadable([Fault(code="wrong_market", message=message % shown(text), clause="7.4")])


def _read_one(name: str, source: bytes | str, day: date | None) -> dict[date, list[Trade]]:
    table = read_table(source, _LAYOUT, day=day)
    _require_day_ahead([name.replace("_", " "), *table.texts])
    trades = {(on, hour): Trade(*trade) for on, hour, *trade in table}
    if not trades:
        raise BadInput("empty_table", _("The table is empty."))
    hours = {on: range(1, hours_in(on) + 1) for on, _hour in trades}
    message = _("The day-ahead price and volume are missing.")
    gaps = [(on, hour) for on in hours for hour in hours[on] if (on, hour) not in trades]
    if gaps:
        raise unreadable(Fault(code="missing_hour", message=message, date=on, hour=hour) for on, hour in gaps)
    return {on: [trades[on, hour] for hour in hours[on]] for on in hours}


def trades_csv(day_ahead: DayAhead) -> bytes:
    rows = ((*hour, *trade) for hour, trade in sorted(day_ahead.trades.items()))
    return to_csv(["date", "hour", Heading("price", 2), Heading("volume_mwh", 6)], rows)
