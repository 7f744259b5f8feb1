"""A decade's settlement for 60 units, beside reading its rows. Needs Django and an empty database."""

import timeit
from collections import defaultdict
from collections.abc import Callable
from datetime import date
from decimal import Decimal
from typing import Any

from django.db import transaction
from django.utils import timezone

from auctions.awards.models import Finality, Publication, Result, UnitDay
from auctions.details.models import Auction
from auctions.rules.clearing import clear
from benchmarks.clearing import Ratio
from benchmarks.market import FIRST_OFFER_AT, HOURS, UNITS, reference_market
from billing.prices.models import DayAhead, Rate
from core.accounts.models import User
from core.files.models import StoredFile
from core.rules.amounts import WH_PER_MWH
from core.rules.trading_time import Decade
from providers.register.models import Declaration, Provider, Station, Unit
from settlement.decades.models import RESERVE, Settlement
from settlement.inputs.fuel import FuelReport
from settlement.inputs.loading import load_inputs
from settlement.inputs.metering import MeteringVersion
from settlement.rules.calculation import calculate
from settlement.rules.metering import pack
from settlement.rules.statement import Readings

DECADE = Decade(date(2027, 1, 21))


def settlement_against_reading(*, units: int = UNITS) -> Ratio:
    """Seconds from the database to the totals, with every hour's pay. Target: at most 3. Nothing is kept."""
    with transaction.atomic():
        settlement = reference_settlement(units)
        unit_ids = list(settlement.provider.units.values_list("pk", flat=True))

        def read_rows() -> object:
            days = UnitDay.objects.filter(
                unit__in=unit_ids, date__range=(DECADE.first_date, DECADE.last_date)
            )
            awards = list(days.values_list("unit", "result__auction__number", "date", "fuel", "awards"))
            return awards, settlement.metering_versions.last(), list(settlement.fuel_reports.all())

        ratio = Ratio(_best(lambda: calculate(load_inputs(settlement).statement).totals), _best(read_rows))
        transaction.set_rollback(True)
    return ratio


def _best(work: Callable[[], object]) -> float:
    return min(timeit.repeat(work, number=1, repeat=15))


def reference_settlement(units: int) -> Settlement:
    """The reference market's awards for its 11-day decade, all one provider's. The cost price cuts some."""
    now, provider = (
        timezone.now(),
        Provider.objects.create(name="Reference provider", vat_number="990000000000"),
    )
    entry: dict[str, Any] = {"created_by": User.objects.create(email="bench@example.test"), "created_at": now}
    auction = Auction.objects.create(
        number="BENCH-1",
        gate_closes_at=FIRST_OFFER_AT,
        first_date=DECADE.first_date,
        last_date=DECADE.last_date,
        created_at=now,
    )
    result = Result.objects.create(auction=auction, version=1, cleared_at=now, sealed=b"")
    Publication.objects.create(result=result, published_at=FIRST_OFFER_AT)
    Finality.objects.create(result=result, final_at=FIRST_OFFER_AT)
    settlement = Settlement.objects.create(
        kind_code=RESERVE, provider=provider, first_date=DECADE.first_date, edition_code="2023-01"
    )
    Rate.objects.create(kind=Rate.Kind.GAS_CAP, first_date=DECADE.first_date, value=Decimal("13.75"))
    DayAhead.objects.create(first_date=DECADE.first_date, price=2400_00)
    figures = {"calorific_value": 8231, "specific_consumption": Decimal("396.4"), "price": Decimal("13.61")}
    declared = {"pmax_mw": 250, "pmin_mw": 0, "design_fuel": "gas", "plant_type": "block"}
    metering = {}
    for number, days in _accepted_steps(units).items():
        station = Station.objects.create(provider=provider, name=f"Station {number}")
        unit = Unit.objects.create(provider=provider, station=station, code=f"U{number}", is_block=False)
        Declaration.objects.create(unit=unit, effective_at=FIRST_OFFER_AT, **declared)
        FuelReport.objects.create(
            settlement=settlement,
            unit=unit,
            fuel="gas",
            number=number,
            quantity=4_500_000,
            **figures,
            **entry,
        )
        UnitDay.objects.bulk_create(
            UnitDay(
                result=result,
                unit=unit,
                date=day,
                fuel="gas",
                offered_mw=1,
                accepted_mw=1,
                value=0,
                awards=steps,
            )
            for day, steps in days.items()
        )
        output: Readings = {
            hour: 40 * WH_PER_MWH + 999_331 * (index % 80) for index, hour in enumerate(DECADE.hours)
        }
        metering[unit.code] = {"source": "Reference", "output": pack(output)}
    document = StoredFile.objects.create(name="metering.xlsx", size=0, created_at=now)
    MeteringVersion.objects.create(
        settlement=settlement, number=1, units=metering, document=document, **entry
    )
    return settlement


def _accepted_steps(units: int) -> dict[int, dict[date, list[list[int]]]]:
    market = reference_market(units=units)
    columns = (market.unit, market.book.slot, market.book.price, clear(market.need_mw, market.book))
    steps: dict[int, dict[date, list[list[int]]]] = defaultdict(lambda: defaultdict(list))
    for unit, slot, price, accepted_mw in zip(*(column.tolist() for column in columns), strict=True):
        if accepted_mw and HOURS[slot].date in DECADE:
            steps[unit][HOURS[slot].date].append([HOURS[slot].hour, price, accepted_mw])
    return steps
