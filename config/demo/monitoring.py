"""The demo's monitored block: the last three days of last decade, in which some hours of FCR fail, and one command.

The report and the act are left for the visitor, who must first decide the hour without data.
"""

from datetime import date
from decimal import Decimal
from typing import Any

import numpy as np
from django.core.files.base import ContentFile

from config.demo.market import Market
from core.accounts.models import User
from core.accounts.roles import Role
from core.rules.systems import MarketRole, System, in_order
from core.rules.trading_time import DAY, HOUR, Decade, day_end, trading_hours
from core.switching.services import switch_system
from monitoring.judging.jobs import judge, read_deliveries
from monitoring.policy.services import set_checks
from monitoring.rules.constants import MICRO, SECONDS_PER_HOUR
from monitoring.rules.samples import Samples, day_seconds
from monitoring.schedule.services import Allotment, Command, Planned, allot, enter_commands, set_plan
from monitoring.telemetry.services import send_telemetry
from monitoring.units.services import register_unit
from providers.register.models import Contract, Provider

CODE, NOMINAL_MW, DROOP, PLANNED_MW, COMMAND_MW, DAYS = "ZORIA-3", 200, 5, 150, 20, 3
# Hours, counted from 0 at the first day's start.
LINK_DOWN, SLUGGISH, COMMANDED, NOISY, QUIET = 14, [33, 34, 35], 42, 56, [2, 3, 27, 42, 50, 51]


def add_monitoring(market: Market) -> None:
    staff: dict[str, Any] = {"actor": market.staff[Role.ADMINISTRATOR], "now": market.founded_at}
    switch_system(system=System.MONITORING, is_on=True, **staff)
    provider, admin = _as_bsp(market)
    founded, last = market.founded_at.date(), Decade.containing(market.day(0)).first_date - DAY
    first = last - (DAYS - 1) * DAY
    checks: Any = {"first_after_seconds": 900, "every_seconds": 300, "averaging_seconds": 60}
    set_checks(first_date=founded, tolerance_percent=Decimal(3), **checks, **staff)
    rating: Any = {
        "block": "3",
        "first_date": founded,
        "nominal": NOMINAL_MW * MICRO,
        "droop": Decimal(DROOP),
    }
    unit = register_unit(provider=provider, code=CODE, name="ТЕС «Зоря», блок № 3", **rating, **staff)

    hours, staff["now"] = trading_hours(first, last), market.at(first - DAY)
    fcr = [Allotment(CODE, "fcr", *hour, 12, 1_100_00 + 150_00 * (7 < hour.hour < 23)) for hour in hours]
    mfrr = [Allotment(CODE, "mfrr", *hour, COMMAND_MW, 450_00) for hour in hours if 16 < hour.hour < 23]
    allot(rows=fcr + mfrr, **staff)
    set_plan(rows=[Planned(CODE, *hour, PLANNED_MW * MICRO) for hour in hours], **staff)
    start = staff["now"] = hours[COMMANDED].starts_at
    enter_commands(
        rows=[Command(CODE, "Д-1", "mfrr", "direct", COMMAND_MW * MICRO, start, start + HOUR)], **staff
    )

    now = day_end(last)
    send_telemetry(
        unit=unit, file=_telemetry(first, last), first_date=first, last_date=last, actor=admin, now=now
    )
    read_deliveries.run(unit_id=str(unit.pk), now=now)
    for day in unit.days.all():
        judge.run(day_id=day.pk, revision=day.revision, now=now)


def _as_bsp(market: Market) -> tuple[Provider, User]:
    provider, admin = next(iter(market.admins.items()))
    provider.refresh_from_db()
    if MarketRole.BSP not in provider.roles:
        provider.roles = in_order([*provider.roles, MarketRole.BSP])
        provider.save(update_fields=["roles"])
        Contract.objects.create(
            provider=provider, role=MarketRole.BSP, number="ППБ-1", joined_at=market.founded_at
        )
    return provider, admin


def _telemetry(first: date, last: date) -> ContentFile:
    """A wandering frequency, which the block follows 6 s late, and in its sluggish hours weakly and 45 s late."""
    from monitoring.rules.storage import to_parquet  # pyarrow is slow to load

    chance, seconds = np.random.default_rng(3), np.arange(day_seconds(first).start, day_seconds(last).stop)
    hour = (seconds - seconds[0]) // SECONDS_PER_HOUR
    drift = np.interp(seconds, seconds[::90], chance.normal(0, 0.05, len(seconds[::90])))
    drift = np.where(np.isin(hour, QUIET), drift / 5, np.where(np.isin(hour, SLUGGISH), drift - 0.08, drift))
    deviation = (drift + chance.normal(0, 0.002, len(seconds))).round(3)
    response = -NOMINAL_MW * 2 / DROOP * (deviation.clip(-0.2, 0.2) - deviation.clip(-0.01, 0.01))
    response = np.where(np.isin(hour, SLUGGISH), np.roll(response, 45) / 3, np.roll(response, 6))
    setpoint = PLANNED_MW + COMMAND_MW * (hour == COMMANDED)
    power = (setpoint + response + chance.normal(0, np.where(hour == NOISY, 3, 0.3))).round(2)
    columns = (np.rint(each * MICRO).astype(np.int64) for each in (50 + deviation, power, setpoint))
    is_lost = (hour == LINK_DOWN) & (seconds % SECONDS_PER_HOUR > 900)
    return ContentFile(to_parquet(Samples(seconds, *columns)[~is_lost]), name="scada.parquet")
