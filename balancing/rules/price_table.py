"""Tables of hourly imbalance and day-ahead prices, with the payment prices that they may claim."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal

from balancing.rules.constants import constants_on
from balancing.rules.prices import PaymentPrices, Prices, payment_prices
from balancing.rules.ukrenergo import with_headers
from core.rules import formats
from core.rules.i18n import _
from core.rules.refusals import BadInput, Fault
from core.rules.trading_time import TradingHour, trading_hours
from core.tables import (
    DATE,
    HOUR,
    PRICE_UNITS,
    UPLOAD_LIMITS,
    Column,
    Layout,
    Limits,
    Number,
    Scaled,
    read_table,
)

_parse = Scaled(2, Number(minimum=-10_000_000, maximum=10_000_000, units=PRICE_UNITS))


def _price(name: str, *headers: str) -> Column:
    return Column(name, _parse, headers, PRICE_UNITS)


IMBALANCE_PRICE = _price(
    "imbalance_price", "Ціна небалансу", "Фактична ціна небалансу", "Actual imbalance price", "IMSP"
)
DAM_PRICE = _price("dam_price", "Ціна РДН", "Day-ahead price", "PDAM")
SURPLUS_PRICE = _price(
    "surplus_price", "Ціна платежу за позитивний небаланс", "Positive imbalance payment price"
)
SHORTAGE_PRICE = _price(
    "shortage_price", "Ціна платежу за негативний небаланс", "Negative imbalance payment price"
)
_CLAIMED = (SURPLUS_PRICE.optional().or_empty(), SHORTAGE_PRICE.optional().or_empty())
LAYOUT = Layout((DATE, HOUR, IMBALANCE_PRICE, DAM_PRICE, *_CLAIMED), unique=("date", "hour"))


@dataclass(frozen=True)
class PriceTable:
    published: dict[TradingHour, Prices]
    """In the table's order."""
    payment: dict[TradingHour, PaymentPrices]
    """By the formula."""
    differences: list[Fault]
    """The table's own payment prices that the formula doesn't give."""
    notes: list[Fault]


def read_prices(content: bytes, *, k_im: Decimal | None = None, limits: Limits = UPLOAD_LIMITS) -> PriceTable:
    """`k_im` replaces the constant of each hour's day."""
    table = read_table(with_headers(content, limits) or content, LAYOUT, limits=limits)
    if not len(table):
        raise BadInput("empty_table", _("The table is empty."))
    published, payment, differences = {}, {}, []
    for record, (day, number, imbalance, day_ahead, *claimed) in enumerate(table):
        hour = TradingHour(day, number)
        published[hour] = Prices(imbalance, day_ahead)
        payment[hour] = payment_prices(published[hour], constants_on(day).k_im if k_im is None else k_im)
        for column, theirs, ours in zip(_CLAIMED, claimed, payment[hour], strict=True):
            if theirs not in (None, ours):
                message = _("The table gives %(theirs)s as “%(column)s”, and the formula %(ours)s.")
                found = {"theirs": formats.uah(theirs), "column": column.label, "ours": formats.uah(ours)}
                fault = table.fault(record, "other_payment_price", message % found, column.name)
                differences.append(replace(fault, date=day, hour=number))
    return PriceTable(published, payment, differences, [*table.notes, *_gaps(published)])


def _gaps(published: dict[TradingHour, Prices]) -> Iterator[Fault]:
    """A table may hold any hours, but a report will need them all."""
    hours = trading_hours(min(published).date, max(published).date)
    if missing := [hour for hour in hours if hour not in published]:
        message = _("This is the first of the hours that the table's days lack, %s in all.")
        day, hour = missing[0]
        yield Fault(code="missing_hour", message=message % formats.number(len(missing)), date=day, hour=hour)
