from datetime import date
from decimal import Decimal

from billing.prices.models import DayAhead, Rate
from core.rules.trading_time import Decade

STANDARD_VAT_PERCENT = Decimal(20)


def rate_on(kind: str, day: date) -> Decimal | None:
    return Rate.objects.filter(kind=kind, first_date__lte=day).values_list("value", flat=True).first()


def gas_price_cap(decade: Decade) -> Decimal | None:
    return rate_on(Rate.Kind.GAS_CAP, decade.first_date)


def vat_rate(day: date) -> Decimal:
    """As a fraction, for a service that is complete on that day."""
    percent = rate_on(Rate.Kind.VAT, day)
    return (STANDARD_VAT_PERCENT if percent is None else percent).scaleb(-2)


def day_ahead_price(decade: Decade) -> int | None:
    return DayAhead.objects.filter(first_date=decade.first_date).values_list("price", flat=True).first()


def latest_day_ahead_price() -> int | None:
    return DayAhead.objects.exclude(price=None).values_list("price", flat=True).first()
