"""Giving commands, and all that follows for one (4.18, 4.21.1)."""

from collections.abc import Iterable, Sequence
from copy import copy
from datetime import datetime
from typing import Any
from uuid import uuid4

from django.db import transaction
from django.utils.translation import gettext as _

from billing.cases.models import SEVERAL_CASES
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.services import record
from core.cautions import caution, together
from core.db.locks import lock
from core.rules import formats
from core.rules.field_checks import invalid
from core.rules.refusals import Fault, required_text
from core.rules.trading_time import HOUR, kyiv_date
from curtailment.dispatch import events
from curtailment.dispatch.entering import (
    follow_months,
    log,
    months_of,
    months_under_way,
    require_ground,
    require_producers,
    require_sound,
    require_standing,
    tell,
)
from curtailment.log.models import ORDERED, Command, LogEntry
from curtailment.log.selectors import given_with, standing_commands
from curtailment.units.models import GreenUnit


@transaction.atomic
def give_commands(
    *,
    units: Iterable[GreenUnit],
    limit: int | None = None,
    limit_percent: int | None = None,
    skips_busy: bool = False,
    note: str = "",
    actor: User,
    now: datetime,
    **ordered: Any,
) -> list[Command]:
    """The same times to many units. The limit is watts, or a part of each unit's installed power."""
    require(actor, Permission.DISPATCH)
    if (limit is None) == (limit_percent is None):
        raise invalid("limit", _("Give the limit either in kW or in per cent."))
    commands = [
        Command(unit=unit, given_at=now, limit=limit or 0, **ordered) for unit in dict.fromkeys(units)
    ]
    if not commands:
        raise invalid("units", _("Choose at least one unit."))
    span = commands[0].span
    if skips_busy:
        lock(SEVERAL_CASES)
        during = standing_commands().filter(ends_at__gt=span.starts_at, starts_at__lt=span.ends_at)
        busy = set(during.values_list("unit", flat=True))
        if not (commands := [each for each in commands if each.unit_id not in busy]):
            raise invalid("units", _("Each of these units already has a command then."))
    for command in commands if limit_percent is not None else ():
        command.limit = _share(command, limit_percent or 0)
    with together():
        if span.starts_at < now - HOUR:
            message = _(
                "The command starts in the past, at %s. Output above its limit is charged for from then."
            )
            caution([Fault(code="in_the_past", message=message % formats.exact_clock(span.starts_at))])
        return enter_commands(commands, note=note, actor=actor, now=now)


def _share(command: Command, percent: int) -> int:
    return command.unit.rating_on(kyiv_date(command.starts_at)).installed * percent // 100


@transaction.atomic
def enter_commands(commands: list[Command], *, note: str = "", actor: User, now: datetime) -> list[Command]:
    """All of them or none."""
    require(actor, Permission.DISPATCH)
    lock(SEVERAL_CASES)
    require_ground(commands)
    require_sound(commands, now=now)
    require_producers(commands, now=now)
    _save_new(commands, note.strip(), actor, now)
    tell(events.COMMAND_GIVEN, commands, actor=actor, now=now, reason=note.strip())
    follow_months(months_of(commands) - months_under_way(now), now=now)
    return commands


def _save_new(commands: Sequence[Command], note: str, actor: User, now: datetime) -> None:
    batch_id = uuid4()
    for command in commands:
        command.batch_id, command.month_date = batch_id, kyiv_date(command.starts_at).replace(day=1)
    Command.objects.bulk_create(commands)
    log(LogEntry.Step.GIVEN, commands, actor=actor, now=now, reason=note)


def _chosen(command: Command, *, for_all: bool) -> list[Command]:
    """It, or all that were given with it for the same times. Read again under the lock."""
    lock(SEVERAL_CASES)
    require_standing(current := Command.objects.get(pk=command.pk))
    rows = given_with(current) if for_all else Command.objects.filter(pk=current.pk)
    return list(rows.select_related("unit").prefetch_related("unit__ratings").order_by("unit__code"))


@transaction.atomic
def change_command(
    *,
    command: Command,
    reason: str,
    for_all: bool = False,
    applies_from: datetime | None = None,
    limit_percent: int | None = None,
    actor: User,
    now: datetime,
    **changes: Any,
) -> None:
    """`changes` are of `ORDERED`, and None leaves one as it is.

    With `applies_from` the command ends then, and a new one goes on from there: the formulas know one limit a command.
    """
    require(actor, Permission.DISPATCH)
    reason, commands = _given(reason), _chosen(command, for_all=for_all)
    changes = {name: changes[name] for name in ORDERED if changes.get(name) is not None}
    if "limit" in changes and limit_percent is not None:
        raise invalid("limit", _("Give the limit either in kW or in per cent."))
    months, before = months_of(commands), [_ordered(each) for each in commands]
    if applies_from and not commands[0].starts_at < applies_from < commands[0].ends_at:
        raise invalid("applies_from", _("Give a time within the command."))
    if applies_from and "starts_at" in changes:
        raise invalid("applies_from", _("Leave this empty to change the command's start."))
    if changes.keys() <= {"ends_at"} and limit_percent is None:
        applies_from = None  # Only its end moves. In two parts it would be allowed to ramp twice.
    targets = [copy(each) for each in commands] if applies_from else commands
    for each in targets:
        vars(each).update(changes, acknowledged_at=None)
        each.limit = each.limit if limit_percent is None else _share(each, limit_percent)
    if before == [_ordered(each) for each in targets]:
        raise invalid("reason", _("Nothing was changed."), code="unchanged")
    sequels = _split(commands, targets, applies_from, now) if applies_from else []
    require_ground(targets)
    require_sound([*commands, *sequels], now=now)
    for each in commands:
        each.month_date = kyiv_date(each.starts_at).replace(day=1)
    Command.objects.bulk_update(commands, [*ORDERED, "month_date", "acknowledged_at"], batch_size=100)
    log(LogEntry.Step.CHANGED, commands, actor=actor, now=now, reason=reason)
    _save_new(sequels, reason, actor, now)
    tell(events.COMMAND_CHANGED, [*sequels, *commands], actor=actor, now=now, reason=reason)
    follow_months(months | months_of([*commands, *sequels]), now=now)


def _split(commands: list[Command], changed: list[Command], at: datetime, now: datetime) -> list[Command]:
    for each in commands:
        each.ends_at = at
    return [
        Command(unit=each.unit, given_at=now, waiver=each.waiver, **_ordered(each) | {"starts_at": at})
        for each in changed
    ]


def _ordered(command: Command) -> dict[str, Any]:
    return {name: getattr(command, name) for name in ORDERED}


def _given(reason: str) -> str:
    return required_text(reason, field="reason", message=_("Give the reason."))


@transaction.atomic
def cancel_command(
    *, command: Command, reason: str, for_all: bool = False, actor: User, now: datetime
) -> None:
    """For one that never ran or was entered by mistake. It then earns and costs nothing."""
    require(actor, Permission.DISPATCH)
    reason, commands = _given(reason), _chosen(command, for_all=for_all)
    Command.objects.filter(pk__in=[each.pk for each in commands]).update(is_cancelled=True)
    log(LogEntry.Step.CANCELLED, commands, actor=actor, now=now, reason=reason)
    tell(events.COMMAND_CANCELLED, commands, actor=actor, now=now, reason=reason)
    follow_months(months_of(commands), now=now)


@transaction.atomic
def acknowledge(*, command: Command, actor: User, now: datetime) -> None:
    """With the producer's others that were given with it. A command binds without this too (4.18.13)."""
    require(actor, Permission.TRADE, company_id=command.unit.provider_id)
    lock(SEVERAL_CASES, shared=True, then=[f"acknowledge {actor.company_id}"])
    waiting = standing_commands().filter(
        batch_id=command.batch_id, unit__provider=command.unit.provider_id, acknowledged_at=None
    )
    if commands := list(waiting):
        Command.objects.filter(pk__in=[each.pk for each in commands]).update(acknowledged_at=now)
        log(LogEntry.Step.ACKNOWLEDGED, commands, actor=actor, now=now)
        record(
            events.COMMAND_ACKNOWLEDGED,
            subject=command,
            actor=actor,
            now=now,
            details={"commands": len(commands)},
        )


@transaction.atomic
def record_failure(*, command: Command, cause: str, failed_at: datetime, actor: User, now: datetime) -> None:
    """A record only (4.21.1). The penalty comes from metering."""
    require(actor, Permission.DISPATCH)
    commands = _chosen(command, for_all=False)
    cause = required_text(cause, field="cause", message=_("Give the reason."), clause="4.21.1")
    if not commands[0].starts_at <= failed_at <= min(commands[0].ends_at, now):
        raise invalid("failed_at", _("Give a time within the command that has already passed."))
    log(LogEntry.Step.FAILED, commands, actor=actor, now=now, reason=cause, at=failed_at)
    tell(events.COMMAND_NOT_FOLLOWED, commands, actor=actor, now=now, reason=cause)
