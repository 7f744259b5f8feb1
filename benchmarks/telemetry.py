"""The workers on a month of 50 units' stored telemetry, beside five units'."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any
from uuid import uuid4

from django.core.files import File
from django.db import transaction
from django.db.models import Max, Min
from django.utils import timezone

from benchmarks.clearing import Ratio
from benchmarks.figures import Figure, at_most, times
from benchmarks.load import LONGEST_LAG, timer_lags, wait_for_pieces
from benchmarks.monitoring import FIRST_DATE, write_telemetry
from core.accounts.roles import Role
from core.jobs.models import Piece
from core.rules.systems import MarketRole, System
from core.rules.trading_time import DAY, day_end, trading_hours
from core.switching.services import switch_system
from monitoring.days.marking import mark
from monitoring.days.models import UnitDay
from monitoring.rules.constants import MICRO
from monitoring.rules.findings import Service
from monitoring.schedule.services import Allotment, allot
from monitoring.telemetry.models import Recording
from monitoring.telemetry.services import send_telemetry
from monitoring.units.models import ReserveUnit
from monitoring.units.services import register_unit
from tests.support.cast import make_provider, make_user
from tests.support.cluster import Cluster

UNITS, FEW, DAYS = 50, 5, 31
LAST_DATE = FIRST_DATE + (DAYS - 1) * DAY


def telemetry(cluster: Cluster) -> Iterator[Figure]:
    units = _stored_month(cluster)
    _judging_seconds(units[:FEW])  # The workers load their libraries.
    # Both bear the probes' load, and the short runs stand on either side of the long one.
    with timer_lags() as lags:
        before, many, after = map(_judging_seconds, (units[:FEW], units, units[:FEW]))
    few = (before + after) / 2
    days = UnitDay.objects.filter(date=LAST_DATE, unit__in=units)
    assert all(day.is_current and day.finding(Service.FCR, 24).in_band for day in days)
    yield times("50 units' month of telemetry, on the workers", Ratio(many, few), "five units'", most=12)
    yield at_most("Timer lag while it is judged", max(lags), LONGEST_LAG, "s")


def _stored_month(cluster: Cluster) -> list[ReserveUnit]:
    """One unit's month is uploaded, and the others are given its files."""
    staff: dict[str, Any] = {"actor": make_user(Role.ADMINISTRATOR), "now": timezone.now()}
    switch_system(system=System.MONITORING, is_on=True, **staff)
    provider = make_provider("Telemetry")
    provider.roles = [MarketRole.BSP.value]
    provider.save()
    staff_and_rating = {
        "block": "1",
        "first_date": FIRST_DATE,
        "nominal": 200 * MICRO,
        "droop": Decimal(5),
        **staff,
    }
    units = [
        register_unit(provider=provider, code=f"T{number}", name="", **staff_and_rating)
        for number in range(UNITS)
    ]
    with write_telemetry(cluster.folder / "telemetry.csv", days=DAYS).open("rb") as file:
        step: dict[str, Any] = staff | {"now": day_end(LAST_DATE)}
        send_telemetry(unit=units[0], file=File(file), first_date=FIRST_DATE, last_date=LAST_DATE, **step)
    wait_for_pieces()
    recordings = list(Recording.objects.values())
    Recording.objects.bulk_create(
        Recording(**row | {"id": uuid4(), "block_id": unit.blocks.get().pk})
        for unit in units[1:]
        for row in recordings
    )
    hours = trading_hours(FIRST_DATE, LAST_DATE)
    with transaction.atomic():
        allot(
            rows=[Allotment(unit.code, "fcr", *hour, 15, 1000_00) for unit in units for hour in hours],
            **staff,
        )
        Piece.objects.filter(ended_at=None).delete()  # They are ordered again where they are timed.
    return units


def _judging_seconds(units: list[ReserveUnit]) -> float:
    """Without the wait for the first worker, which would flatter the ratio."""
    now = timezone.now()
    with transaction.atomic():
        mark(UnitDay.objects.filter(unit__in=units), now=now)
    wait_for_pieces()
    ends = Piece.objects.filter(created_at=now).aggregate(first=Min("ended_at"), last=Max("ended_at"))
    return (ends["last"] - ends["first"]).total_seconds()
