"""Allotments, planned power and commands. Each row takes the place of the one with its key, and the rest stay."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date, datetime
from fractions import Fraction
from typing import NamedTuple, TypeVar
from uuid import UUID

from django.db import transaction
from django.db.models import Q
from django.utils.translation import gettext as _

from billing.cases.models import SEVERAL_CASES
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.services import record
from core.cautions import together
from core.db.locks import lock
from core.rules import formats
from core.rules.refusals import BadInput, Fault
from core.rules.trading_time import HOUR, Decade, TradingHour, kyiv_date, no_such_hour
from core.tables.limits import MAX_FAULTS
from monitoring.days.marking import hold_days, mark_commands, open_days
from monitoring.days.models import Activation, UnitDay
from monitoring.decades.following import ask_before_rejudging, follow_period, open_periods
from monitoring.decades.models import Period
from monitoring.rules.constants import LONGEST_COMMAND_HOURS, MICRO
from monitoring.rules.findings import Service
from monitoring.schedule import events
from monitoring.units.models import ReserveUnit
from monitoring.units.selectors import units_in_full

_REFERENCE_LENGTH = 60


class Allotment(NamedTuple):
    unit: str
    service: str
    date: date
    hour: int
    volume_mw: int
    """0 takes an allotment away."""
    price: int


class Planned(NamedTuple):
    unit: str
    date: date
    hour: int
    power: int


class Command(NamedTuple):
    unit: str
    reference: str
    service: str
    bid: str
    power: int
    """0 takes a command back."""
    starts_at: datetime
    ends_at: datetime
    cancelled_at: datetime | None = None


Row = TypeVar("Row", Allotment, Planned, Command)
Wrongs = Iterator[tuple[str, str]]
"""Codes and messages."""


@transaction.atomic
@together()
def allot(*, rows: Sequence[Allotment], actor: User, now: datetime) -> int:
    """Gives the number of rows that changed something, as the others here do."""
    require(actor, Permission.SETTLE)
    hold_days()
    lock(SEVERAL_CASES)
    count, touched = 0, defaultdict[UUID, set[date]](set)
    for unit, own in _by_unit(rows, key_length=4, check=_allotment_faults).items():
        days, changed = open_days(unit.pk, (row.date for row in own), now=now), []
        for row in own:
            day = days[row.date]
            hours = day.allotments.pop(row.service, {})
            before, after = (
                hours.pop(str(row.hour), None),
                [row.volume_mw, row.price] if row.volume_mw else None,
            )
            if hours := hours | ({str(row.hour): after} if after else {}):
                day.allotments[row.service] = hours
            if before != after:
                changed.append(row)
        if changed:
            UnitDay.objects.bulk_update({days[row.date] for row in changed}, ["allotments"])
            record(events.ALLOTTED, subject=unit, actor=actor, now=now, details=_details(changed))
            touched[unit.provider_id].update(row.date for row in changed)
        count += len(changed)
    for provider_id, dates in touched.items():
        for period in open_periods(provider_id, dates):
            follow_period(period, now=now)
    return count


@transaction.atomic
def set_plan(*, rows: Sequence[Planned], actor: User, now: datetime) -> int:
    require(actor, Permission.DISPATCH)
    count, marked = 0, {}
    for unit, own in _by_unit(rows, key_length=3, check=_plan_faults).items():
        days = open_days(unit.pk, (row.date for row in own), now=now)
        if changed := [row for row in own if days[row.date].plan.get(str(row.hour)) != row.power]:
            for row in changed:
                days[row.date].plan[str(row.hour)] = row.power
            dates = {row.date for row in changed}
            UnitDay.objects.bulk_update([days[day] for day in dates], ["plan"])
            starts = (TradingHour(row.date, row.hour).starts_at for row in changed)
            marked[unit] = mark_commands(unit.pk, [(start, start + HOUR) for start in starts], now=now)
            record(events.PLANNED, subject=unit, actor=actor, now=now, details=_details(changed))
        count += len(changed)
    _ask_about_reported(marked)
    return count


@transaction.atomic
def enter_commands(*, rows: Sequence[Command], actor: User, now: datetime) -> int:
    require(actor, Permission.DISPATCH)
    hold_days()
    count, fields, marked = 0, Command._fields[1:], {}
    for unit, own in _by_unit(rows, key_length=2, check=_command_faults).items():
        named = Activation.objects.filter(unit=unit, reference__in=[row.reference for row in own])
        known = {values[0]: Command(unit.code, *values) for values in named.values_list(*fields)}
        if changed := [row for row in own if known.get(row.reference) != (row if row.power else None)]:
            earlier = [known[row.reference] for row in changed if row.reference in known]
            spans = [(row.starts_at, row.ends_at) for row in (*earlier, *changed)]
            # Before the change too, for the day of a command that moves or goes.
            marked[unit] = mark_commands(unit.pk, spans, now=now)
            named.filter(reference__in=[row.reference for row in earlier]).delete()
            Activation.objects.bulk_create(
                Activation(**row._asdict() | {"unit": unit}) for row in changed if row.power
            )
            open_days(unit.pk, (kyiv_date(row.starts_at) for row in changed), now=now)
            marked[unit] |= mark_commands(unit.pk, spans, now=now)
            record(events.COMMANDED, subject=unit, actor=actor, now=now, details=_details(changed))
        count += len(changed)
    _ask_about_reported(marked)
    return count


def _ask_about_reported(marked: Mapping[ReserveUnit, set[date]]) -> None:
    firsts = defaultdict[UUID, set[date]](set)
    for unit, dates in marked.items():
        firsts[unit.provider_id].update(Decade.containing(day).first_date for day in dates)
    touched = Q(pk=None)
    for provider_id, dates in firsts.items():
        touched |= Q(provider=provider_id, first_date__in=dates)
    ask_before_rejudging(Period.objects.filter(touched))


def _by_unit(
    rows: Sequence[Row], *, key_length: int, check: Callable[[Row, ReserveUnit | None], Wrongs]
) -> dict[ReserveUnit, list[Row]]:
    units, found = units_in_full().in_bulk(field_name="code"), defaultdict(list)
    seen, faults = set(), []
    for row in rows:
        wrong = list(check(row, units.get(row.unit)))
        if row.unit not in units:
            wrong.append(("unknown_unit", _("No monitored unit has this code.")))
        elif row[:key_length] in seen:
            wrong.append(("duplicate_row", _("This row is given twice.")))
        else:
            found[units[row.unit]].append(row)
        seen.add(row[:key_length])
        faults += [_fault(row, code, message) for code, message in wrong]
    if faults:
        raise BadInput(
            "invalid_rows", _("Some rows are wrong, and none was saved."), faults=faults[:MAX_FAULTS]
        )
    return found


def _fault(row: Allotment | Planned | Command, code: str, message: str) -> Fault:
    if isinstance(row, Command):
        return Fault(code=code, message=message, unit=f"{row.unit}, {row.reference}")
    return Fault(code=code, message=message, unit=row.unit, date=row.date, hour=row.hour)


def _hour_faults(row: Allotment | Planned) -> Wrongs:
    if not TradingHour(row.date, row.hour).exists:
        yield "no_such_hour", no_such_hour(row.date)


def _allotment_faults(row: Allotment, unit: ReserveUnit | None) -> Wrongs:
    """A manual reserve's hour with no command is paid unchecked, so a figure in kW would be paid too."""
    yield from _hour_faults(row)
    if unit and row.volume_mw * MICRO > (nominal := unit.nominal_on(row.date)):
        message = _("The volume is above the unit's nominal power on that day, %s MW.")
        yield "above_nominal", message % formats.figure(Fraction(nominal, MICRO))


def _power_faults(watts: int, unit: ReserveUnit | None, day: date) -> Wrongs:
    """A figure in kW would fail every check. Twice the nominal is a swing from full charging to full output."""
    if unit and abs(watts) > 2 * (nominal := unit.nominal_on(day)):
        message = _(
            "The power is over twice the unit's nominal on that day, %s MW. Give it in MW, not in kW."
        )
        yield "above_nominal", message % formats.figure(Fraction(nominal, MICRO))


def _plan_faults(row: Planned, unit: ReserveUnit | None) -> Wrongs:
    yield from _hour_faults(row)
    yield from _power_faults(row.power, unit, row.date)


def _command_faults(row: Command, unit: ReserveUnit | None) -> Wrongs:
    yield from _power_faults(row.power, unit, kyiv_date(row.starts_at))
    if row.service == Service.FCR:
        yield "not_manual", _("FCR follows the frequency, and takes no commands.")
    if not 0 < len(row.reference) <= _REFERENCE_LENGTH:
        yield "invalid_reference", _("Give the command a number of up to %s characters.") % _REFERENCE_LENGTH
    if any(instant and instant.microsecond for instant in (row.starts_at, row.ends_at, row.cancelled_at)):
        yield "invalid_time", _("Give times in whole seconds.")
    if not row.starts_at < row.ends_at <= row.starts_at + LONGEST_COMMAND_HOURS * HOUR:
        yield (
            "invalid_time",
            _("A command must end after it starts, and within %s hours.") % LONGEST_COMMAND_HOURS,
        )
    if row.cancelled_at and not row.starts_at < row.cancelled_at <= row.ends_at:
        yield "invalid_time", _("A command can be cancelled only between its start and its end.")


def _details(rows: Sequence[Row]) -> dict[str, object]:
    """The log is the only place that keeps what a later row replaces."""
    return {"columns": " ".join(rows[0]._fields[1:]), "rows": [" ".join(map(str, row[1:])) for row in rows]}
