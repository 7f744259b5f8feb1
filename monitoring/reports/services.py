"""The officer's steps towards a decade's report."""

from collections.abc import Iterable
from datetime import datetime

from django.db import transaction
from django.utils.translation import gettext as _

from billing.cases.pairs import hold
from billing.cases.terms import start_term
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.services import record
from core.cautions import together
from core.deadlines import services as deadlines
from core.rules.amounts import uah_text
from core.rules.digests import digest
from core.rules.field_checks import invalid
from core.rules.refusals import Fault, OutOfOrder, required_text
from core.rules.trading_time import HOUR, TradingHour
from monitoring.days.models import Decision
from monitoring.decades import events
from monitoring.decades.following import follow_held
from monitoring.decades.models import Penalty, Period, Report
from monitoring.decades.position import Position
from monitoring.rules.findings import Verdict
from monitoring.rules.pay import AllottedHour
from monitoring.units.models import ReserveUnit

Place = tuple[str, str, TradingHour]
"""A unit's code, a service and an hour."""


def hours_without_data(position: Position, now: datetime) -> list[AllottedHour]:
    """Those that have ended, decided or not."""
    unjudged = {(day.unit.code, day.date) for day in position.unjudged}
    return [
        each
        for each in position.hours
        if each.finding.verdict is Verdict.NO_DATA
        and each.hour.starts_at + HOUR <= now
        and (each.unit, each.hour.date) not in unjudged
    ]


@transaction.atomic
@together()
def decide_hours(
    *, period: Period, hours: Iterable[Place], is_provided: bool, reason: str, actor: User, now: datetime
) -> None:
    require(actor, Permission.SETTLE)
    reason = required_text(reason, field="reason", message=_("Give the reason."))
    if not (places := list(dict.fromkeys(hours))):
        raise invalid("hours", _("Choose at least one hour."))
    position = Position.load(hold(period))
    known: set[Place] = {each.place for each in hours_without_data(position, now)}
    message = _("This is not an allotted hour that has ended without data.")
    if faults := [
        Fault(code="not_without_data", message=message, unit=unit, date=hour.date, hour=hour.hour)
        for unit, service, hour in places
        if (unit, service, hour) not in known
    ]:
        raise OutOfOrder("not_without_data", _("Only hours without data can be decided."), faults=faults)
    days = {(day.unit.code, day.date): day for day in position.days}
    serial = 1 + sum(len(day.decisions.all()) for day in position.days)
    said = {
        "serial": serial,
        "is_provided": is_provided,
        "reason": reason,
        "created_by": actor,
        "created_at": now,
    }
    Decision.objects.bulk_create(
        Decision(day=days[unit, hour.date], service=service, hour=hour.hour, **said)
        for unit, service, hour in places
    )
    details = {"hours": len(places), "is_provided": is_provided}
    record(events.HOURS_DECIDED, subject=period, actor=actor, now=now, reason=reason, details=details)
    follow_held(period, now=now)


@transaction.atomic
@together()
def enter_penalty(*, period: Period, unit: str, amount: int, reason: str, actor: User, now: datetime) -> None:
    require(actor, Permission.SETTLE)
    reason = required_text(reason, field="reason", message=_("Give the reason."))
    if not (charged := ReserveUnit.objects.filter(provider=period.provider_id, code=unit).first()):
        raise invalid("unit", _("The provider has no monitored unit with this code."))
    if not amount:
        raise invalid("amount", _("Give a sum other than 0."))
    position = Position.load(hold(period))
    if position.charged.get(unit, 0) + amount < 0:
        raise invalid("amount", _("That takes back more than the unit was charged."))
    Penalty.objects.create(
        period=period,
        serial=len(position.penalties) + 1,
        unit=charged,
        amount=amount,
        reason=reason,
        created_by=actor,
        created_at=now,
    )
    details = {"unit": unit, "amount": uah_text(amount)}
    record(events.PENALTY_ENTERED, subject=period, actor=actor, now=now, reason=reason, details=details)
    follow_held(period, now=now)


def require_reportable(position: Position, now: datetime) -> None:
    position.require_judged()
    if refusal := position.bar_to_report(now):
        raise refusal


@transaction.atomic
def send_report(*, period: Period, seen: str | None = None, actor: User, now: datetime) -> Report:
    """`seen` is the digest of the digests that the officer was shown."""
    require(actor, Permission.SETTLE)
    position = Position.load(hold(period))
    require_reportable(position, now)
    if seen not in (None, digest(position.digests)):
        raise OutOfOrder(
            "inputs_changed", _("The decade has changed, so no report was sent. Check the figures again.")
        )
    deadlines.meet_all(period, events.SEND_REPORT, now=now)
    deadlines.drop_all(period, events.OBJECT, now=now)
    days = [day for day in position.days if day.allotments]
    sources = dict.fromkeys((day.unit.code if row[0] else "", *row) for day in days for row in day.sources)
    report = Report.objects.create(
        period=period,
        serial=len(position.reports) + 1,
        net=position.net,
        penalty=position.penalty,
        digests=position.digests,
        content={
            "hours": [each.as_row() for each in position.hours],
            "penalties": [[each.unit.code, each.amount, each.reason] for each in position.penalties],
            "warnings": [[day.unit.code, day.date.isoformat(), *row] for day in days for row in day.warnings],
            "sources": list(sources),
        },
        objection_deadline=start_term(events.OBJECT, subject=period, case=period, now=now),
        created_by=actor,
        created_at=now,
    )
    details = {"serial": report.serial, "net": uah_text(report.net), "penalty": uah_text(report.penalty)}
    due_at = report.objection_deadline.due_at
    record(
        events.REPORT_SENT,
        subject=period,
        actor=actor,
        now=now,
        details=details,
        notify=period.accountants,
        due_at=due_at,
    )
    follow_held(period, now=now)
    return report
