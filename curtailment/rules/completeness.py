"""What stops a month's calculation, named by unit and time."""

from collections.abc import Iterator
from datetime import date, datetime, timedelta
from fractions import Fraction
from operator import attrgetter

from core.rules import formats
from core.rules.i18n import _
from core.rules.refusals import Fault
from core.rules.trading_time import TradingHour, kyiv_date
from curtailment.rules.output import WATTS_PER_KW, counted_metering, largest_claim
from curtailment.rules.periods import MINUTES_PER_HOUR, Span
from curtailment.rules.series import Series
from curtailment.rules.statement import Command, Statement, Unit

LONGEST_COMMAND = timedelta(days=62)


def statement_faults(statement: Statement) -> Iterator[Fault]:
    for unit in statement.units:
        if faults := list(_unit_faults(unit)):
            yield from faults
            continue
        yield from overlaps(unit)
        for command in unit.commands:
            yield from _month_faults(unit, command, statement.month)
            yield from (
                list(command_faults(unit, command))
                or list(metering_faults(unit, command))
                or _claim_faults(unit, command)
            )


def _fault(unit: Unit, instant: datetime, code: str, message: str, clause: str | None = None) -> Fault:
    day, hour = TradingHour.containing(instant)
    return Fault(code=code, message=message, clause=clause, unit=unit.code, date=day, hour=hour)


def _kw(watts: int) -> str:
    return formats.figure(Fraction(watts, WATTS_PER_KW))


def _unit_faults(unit: Unit) -> Iterator[Fault]:
    if unit.period_minutes <= 0 or MINUTES_PER_HOUR % unit.period_minutes:
        message = _("The metering period must divide an hour, as 15 or 60 minutes do.")
        yield Fault(code="invalid_period", message=message, unit=unit.code)
        return
    if isinstance(unit.metering, Series) and unit.metering.period_minutes == unit.period_minutes:
        return
    for start in unit.metering:
        if start.minute % unit.period_minutes or start.second or start.microsecond:
            message = _("No metering period of %(minutes)s minutes starts at %(time)s.")
            found = {"minutes": unit.period_minutes, "time": formats.exact_clock(start)}
            yield _fault(unit, start, "misplaced_period", message % found)


def overlaps(unit: Unit) -> Iterator[Fault]:
    running: Span | None = None
    for span in sorted((command.span for command in unit.commands), key=attrgetter("starts_at", "ends_at")):
        if running and span.starts_at < running.ends_at:
            message = _("The command from %(time)s overlaps the one from %(other)s.")
            times = {
                "time": formats.exact_clock(span.starts_at),
                "other": formats.exact_clock(running.starts_at),
            }
            yield _fault(unit, span.starts_at, "overlapping_commands", message % times)
        running = max(running or span, span, key=attrgetter("ends_at"))


def _month_faults(unit: Unit, command: Command, month: date) -> Iterator[Fault]:
    start = command.span.starts_at
    if kyiv_date(start).replace(day=1) != month:
        message = _("The command from %s belongs to the month in which it starts.")
        yield _fault(unit, start, "outside_month", message % formats.exact_clock(start))


def command_faults(unit: Unit, command: Command) -> Iterator[Fault]:
    """Those that show before there is any metering."""
    start, end = command.span.starts_at, command.span.ends_at
    if not start < end <= start + LONGEST_COMMAND:
        message = _("The command from %(time)s must end after it starts, and within %(days)s days.")
        yield _fault(
            unit,
            start,
            "invalid_span",
            message % {"time": formats.exact_clock(start), "days": LONGEST_COMMAND.days},
        )
    if any(instant.second or instant.microsecond for instant in (start, end)):
        message = _("The command from %s must start and end on whole minutes.")
        yield _fault(unit, start, "not_whole_minutes", message % formats.exact_clock(start))
    if unit.installed is not None and command.limit > unit.installed:
        message = _(
            "The command from %(time)s has a limit of %(limit)s kW, above the installed %(installed)s kW."
        )
        found = {
            "time": formats.exact_clock(start),
            "limit": _kw(command.limit),
            "installed": _kw(unit.installed),
        }
        yield _fault(unit, start, "limit_above_installed", message % found)


def metering_faults(unit: Unit, command: Command) -> Iterator[Fault]:
    if None not in counted_metering(unit, command):
        return
    span = command.span
    if (before := span.period_before(unit.period_minutes)) not in unit.metering:
        message = _("The command from %(time)s needs the metering of the period before it, from %(period)s.")
        times = {"time": formats.exact_clock(span.starts_at), "period": formats.exact_clock(before)}
        yield _fault(unit, before, "missing_metering", message % times, "5.21.1")
    if missing := [start for start in span.periods(unit.period_minutes) if start not in unit.metering]:
        message = _("The command from %(time)s lacks metering from %(period)s. Periods missing: %(count)s.")
        times = {"time": formats.exact_clock(span.starts_at), "period": formats.exact_clock(missing[0])}
        yield _fault(
            unit, missing[0], "missing_metering", message % (times | {"count": str(len(missing))}), "5.21.1"
        )


def _claim_faults(unit: Unit, command: Command) -> Iterator[Fault]:
    most, start = largest_claim(unit, command), command.span.starts_at
    if most is not None and command.undelivered > most:
        message = _(
            "%(claim)s MWh is claimed for the command from %(time)s, but the unit could have made only %(most)s MWh more."
        )
        found = {
            "claim": formats.mwh(command.undelivered),
            "time": formats.exact_clock(start),
            "most": formats.mwh(most),
        }
        yield _fault(unit, start, "claim_too_large", message % found)
