from collections.abc import Mapping
from datetime import date
from functools import lru_cache
from uuid import UUID

from balancing.inputs.models import MonthPrices, Upload
from balancing.rules.constants import constants_on
from balancing.rules.months import Month, month_of
from balancing.rules.prices import PriceList, Prices
from balancing.rules.statement import Period
from core.rules.trading_time import TradingHour


def prices_in_force(month: Month) -> UUID | None:
    rows = MonthPrices.objects.filter(first_date=month.first_date).order_by("-upload__serial")
    return rows.values_list("pk", flat=True).first()


@lru_cache(maxsize=32)
def price_list(prices_id: UUID | None) -> PriceList:
    if prices_id is None:
        return PriceList({}, constants_on(date.max).k_im)
    row = MonthPrices.objects.get(pk=prices_id)
    hours = zip(month_of(row.first_date).hours, row.hours, strict=True)
    return PriceList({hour: Prices(*pair) for hour, pair in hours if pair}, constants_on(row.first_date).k_im)


def days_without_prices(month: Month, period: Period) -> list[date]:
    published = price_list(prices_in_force(month)).published
    return sorted({hour.date for hour in month.hours[month.hour_span(period)] if hour not in published})


def store_prices(published: Mapping[TradingHour, Prices], upload: Upload) -> None:
    """The hours that it leaves out stay as they are."""
    for month in {month_of(hour.date) for hour in published}:
        merged = {**price_list(prices_in_force(month)).published, **published}
        hours = [merged.get(hour) for hour in month.hours]
        MonthPrices.objects.create(first_date=month.first_date, upload=upload, hours=hours)
