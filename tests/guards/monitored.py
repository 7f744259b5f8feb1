"""Alpha as a BSP: December's last decade, with a minute of telemetry, a report and an objection."""

from datetime import date
from decimal import Decimal

from core.jobs.pieces import run_pieces
from core.rules.systems import System
from core.rules.trading_time import DAY, HOUR, TradingHour
from core.switching.services import switch_system
from monitoring.decades.models import Period
from monitoring.reports.objections import object_to_report
from monitoring.reports.services import decide_hours, enter_penalty, send_report
from monitoring.schedule.services import Allotment, Command, allot, enter_commands
from monitoring.telemetry.services import send_telemetry
from monitoring.telemetry.tokens import issue_push_token
from monitoring.units.services import order_dead_band, register_unit
from tests.guards.market import NOW
from tests.guards.words import MARKUP, words
from tests.monitoring.making import lines, text
from tests.settlement.flow import upload

FIRST_HOUR = TradingHour(date(2026, 12, 21), 1)


def add_monitoring(alpha, *, staff, ours):
    """Gives the ids for addresses under `monitoring/`."""
    switch_system(system=System.MONITORING, is_on=True, **staff)
    alpha.refresh_from_db(fields=["roles"])
    alpha.roles = [*dict.fromkeys([*alpha.roles, "bsp"])]
    alpha.save(update_fields=["roles"])

    code, start = f"=1+1 {MARKUP}", FIRST_HOUR.starts_at
    rating = {"block": code, "first_date": date(2026, 1, 1), "nominal": 200 * 10**6, "droop": Decimal(5)}
    unit = register_unit(provider=alpha, code=code, name=words("Plant"), **rating, **staff)
    order_dead_band(unit=unit, starts_at=start, dead_band=20_000, reference=words("Order"), **staff)
    allot(rows=[Allotment(code, "fcr", *FIRST_HOUR, 10, 100_00)], **staff)
    enter_commands(rows=[Command(code, MARKUP, "rr", "direct", 10**6, start, start + HOUR)], **staff)
    minute = text(lines(60, start.isoformat())).encode()
    delivery = send_telemetry(
        unit=unit, file=upload(f"{words('scada')}.csv", minute), first_date=FIRST_HOUR.date, **ours
    )
    token, _secret = issue_push_token(unit=unit, name=words("Scada"), expires_at=NOW + DAY, **ours)
    run_pieces()

    period = Period.objects.get()
    decide_hours(
        period=period, hours=[(code, "fcr", FIRST_HOUR)], is_provided=False, reason=words("No link"), **staff
    )
    enter_penalty(period=period, unit=code, amount=100, reason=words("Penalty"), **staff)
    report = send_report(period=period, **staff)
    objection = object_to_report(
        period=period, grounds=words("Archive"), file=upload("archive.csv", minute), unit=code, **ours
    )
    run_pieces()
    rows = {"units": unit, "deliveries": delivery, "tokens": token, "decades": period, "reports": report}
    return {name: row.pk for name, row in (rows | {"objections": objection}).items()}
