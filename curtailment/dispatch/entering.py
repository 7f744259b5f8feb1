"""What every step of the dispatcher's has in common: the checks, the log, the notices, and the months."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime, timedelta
from uuid import UUID

from django.utils import translation
from django.utils.translation import gettext as _

from core.accounts.models import User
from core.accounts.roles import Permission
from core.accounts.selectors import members_with
from core.audit.event import Event
from core.audit.services import record
from core.cautions import caution, together
from core.rules import formats
from core.rules.refusals import BadInput, Fault, OutOfOrder
from core.rules.trading_time import kyiv_date
from curtailment.log.models import ORDERED, Command, LogEntry
from curtailment.log.selectors import standing_commands
from curtailment.months.following import follow_month, open_month
from curtailment.months.models import Month
from curtailment.rules import statement as rules
from curtailment.rules.completeness import command_faults, overlaps
from curtailment.units.models import GreenUnit
from curtailment.units.selectors import producers

MOST_FAULTS = 100
MOST_NAMED_IN_A_NOTICE = 30
FURTHEST_AHEAD = timedelta(days=7)


def require_sound(commands: Sequence[Command], *, now: datetime) -> None:
    """Of new or changed commands, before they are saved. `SEVERAL_CASES` is held, so none is given meanwhile."""
    by_unit, beside = defaultdict(list), defaultdict(list)
    for command in commands:
        by_unit[command.unit].append(command)
    first, last = min(each.starts_at for each in commands), max(each.ends_at for each in commands)
    changing = {each.pk for each in commands}
    for other in standing_commands().filter(ends_at__gt=first, starts_at__lt=last):
        if other.pk not in changing:
            beside[other.unit_id].append(other)
    faults = [fault for unit, own in by_unit.items() for fault in _faults(unit, own, beside[unit.pk], now)]
    if faults:
        raise BadInput("invalid_commands", _("No command was saved."), faults=faults[:MOST_FAULTS])


def _faults(unit: GreenUnit, own: list[Command], others: list[Command], now: datetime) -> Iterator[Fault]:
    listed = [rules.Command(span=each.span, limit=each.limit) for each in (*own, *others)]
    rating = unit.rating_on(kyiv_date(own[0].starts_at))
    plain = rules.Unit(
        code=unit.code,
        tariff=0,
        ramp_kw_per_min=rating.ramp_kw_per_min,
        period_minutes=rating.period_minutes,
        metering={},
        commands=listed,
    )
    for row, command in zip(own, listed, strict=False):
        day, time = kyiv_date(row.starts_at), formats.exact_clock(row.starts_at)
        yield from command_faults(replace(plain, installed=unit.rating_on(day).installed), command)
        if row.limit < 0:
            yield Fault(code="negative_limit", message=_("It can't be negative."), unit=unit.code, date=day)
        if unit.last_date and day > unit.last_date:
            message = _("The unit's last day in service is %s.") % formats.day(unit.last_date)
            yield Fault(code="out_of_service", message=message, unit=unit.code, date=day)
        if row.starts_at > now + FURTHEST_AHEAD:
            message = _("The command from %s is more than a week ahead. Check its date.") % time
            yield Fault(code="too_far_ahead", message=message, unit=unit.code, date=day)
    yield from overlaps(plain)


def require_producers(commands: Sequence[Command], *, now: datetime) -> None:
    """A company that has left gets no new command, but one of its time may still be entered."""
    present = set(producers().values_list("pk", flat=True))
    gone = {each.unit: each for each in commands if each.unit.provider_id not in present}
    message = _("Its company is no longer a green producer.")
    faults = [Fault(code="no_producer", message=message, unit=unit.code) for unit in gone][:MOST_FAULTS]
    if any(each.starts_at >= now for each in commands if each.unit in gone):
        raise BadInput("invalid_commands", _("No command was saved."), faults=faults)
    caution(faults)


def require_standing(command: Command) -> None:
    if command.is_cancelled:
        raise OutOfOrder("command_cancelled", _("This command was cancelled."))


def require_ground(commands: Sequence[Command]) -> None:
    if not all(each.bids_exhausted or each.force_majeure for each in commands):
        message = _(
            "Without force majeure, a green producer is ordered down only once all downward bids are accepted."
        )
        fault = Fault(code="bids_not_exhausted", message=message, field="bids_exhausted", clause="4.18.3")
        raise BadInput(fault.code, message, clause=fault.clause, faults=[fault])


def log(
    step: LogEntry.Step,
    commands: Sequence[Command],
    *,
    actor: User,
    now: datetime,
    reason: str = "",
    at: datetime | None = None,
) -> None:
    LogEntry.objects.bulk_create(
        LogEntry(
            command=each,
            step=step,
            happened_at=each.given_at if step == LogEntry.Step.GIVEN else at or now,
            reason=reason,
            created_by=actor,
            created_at=now,
            **{name: getattr(each, name) for name in ORDERED},
        )
        for each in commands
    )


def tell(event: Event, commands: Sequence[Command], *, actor: User, now: datetime, reason: str = "") -> None:
    """One notice to each of a producer's people, however many of its units are ordered."""
    by_producer = defaultdict(list)
    for command in commands:
        by_producer[command.unit.provider_id].append(command)
    for provider_id, own in by_producer.items():
        text = "\n".join(filter(None, [reason, *_in_words(own)]))
        readers = members_with(Permission.SEE_COMPANY, company_ids=[provider_id])
        record(
            event,
            subject=own[0],
            actor=actor,
            now=now,
            reason=text,
            details={"commands": len(own)},
            notify=readers,
        )


@translation.override("uk")
def _in_words(commands: Sequence[Command]) -> list[str]:
    """A reason is stored once for readers of both languages, so it has figures and no words."""
    named = [
        f"{each.unit}: {each.span.text}, ≤ {formats.number(each.limit_kw)} kW"
        for each in commands[:MOST_NAMED_IN_A_NOTICE]
    ]
    return named + ([f"… +{len(commands) - len(named)}"] if len(commands) > len(named) else [])


def months_of(commands: Sequence[Command]) -> set[tuple[UUID, date]]:
    return {(each.unit.provider_id, each.month_date) for each in commands}


def months_under_way(now: datetime) -> set[tuple[UUID, date]]:
    """They have their terms, and no claim or act yet, so one more command changes nothing in them."""
    months = Month.objects.filter(first_date__gte=kyiv_date(now).replace(day=1), is_void=False)
    return set(months.values_list("provider", "first_date"))


def follow_months(months: set[tuple[UUID, date]], *, now: datetime) -> None:
    with together():
        for provider_id, first_date in sorted(months):
            follow_month(open_month(provider_id, first_date), now=now)
