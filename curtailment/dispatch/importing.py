"""Commands from the dispatch log."""

from datetime import datetime
from typing import NamedTuple

from django.db import transaction
from django.utils.translation import gettext as _

from billing.cases.models import SEVERAL_CASES
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.db.locks import lock
from core.layouts.answers import Subject
from core.rules.refusals import Fault
from core.tables import NO_CHOICES, Choices, Source, read_table, unreadable
from curtailment.dispatch.services import enter_commands
from curtailment.log.models import Command, LogEntry
from curtailment.rules.tables import log_layout
from curtailment.units.selectors import units_in_full


class ReadLog(NamedTuple):
    commands: list[Command]
    notes: list[Fault]
    questions: list[Fault]


def log_subject() -> Subject:
    names = dict(units_in_full().values_list("code", "name"))
    columns = {
        "unit": _("Unit"),
        "starts_at": _("Start time"),
        "ends_at": _("End time"),
        "limit_kw": _("Limit, kW"),
    }
    columns |= {"force_majeure": _("Force majeure"), "given_at": _("Given at")}
    return Subject(
        kind="dispatch_log", title=_("Import the dispatch log"), layout=log_layout(names), columns=columns
    )


def read_log(source: bytes | str | Source, choices: Choices = NO_CHOICES, *, now: datetime) -> ReadLog:
    """A log may name the unit of a company that has left since."""
    units = {unit.code: unit for unit in units_in_full()}
    table = read_table(source, log_layout({code: unit.name for code, unit in units.items()}), choices=choices)
    commands = [
        Command(
            unit=units[code],
            starts_at=start,
            ends_at=end,
            limit=limit,
            force_majeure=bool(forced),
            given_at=given or now,
        )
        for code, start, end, limit, forced, given in table
    ]
    message = _("This time hasn't come yet.")
    if faults := [
        table.fault(at, "not_yet", message, "given_at")
        for at, each in enumerate(commands)
        if each.given_at > now
    ]:
        raise unreadable(faults)
    return ReadLog(commands, table.notes, table.questions)


@transaction.atomic
def import_log(*, log: ReadLog, bids_exhausted: bool, actor: User, now: datetime) -> list[Command]:
    """Gives those that were new. A log grows, so a row entered before is passed over, even if cancelled since."""
    require(actor, Permission.DISPATCH)
    lock(SEVERAL_CASES)
    same = ("unit_id", "starts_at", "ends_at", "limit", "force_majeure")
    since = min((each.starts_at for each in log.commands), default=now)
    known = set(LogEntry.objects.filter(starts_at__gte=since).values_list("command__unit", *same[1:]))
    new = [each for each in log.commands if tuple(getattr(each, name) for name in same) not in known]
    for command in new:
        command.bids_exhausted = bids_exhausted
    return enter_commands(new, actor=actor, now=now) if new else []
