import re
from collections.abc import Iterable
from datetime import date, datetime
from uuid import UUID

from django.db.models import Exists, OuterRef, Q, QuerySet, TextChoices
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.accounts.models import User
from core.accounts.selectors import seen_by
from core.rules.trading_time import day_end, day_start
from core.tables import Heading, Sheet, to_xlsx
from curtailment.log.models import Command, LogEntry


class Stage(TextChoices):
    RUNNING = "running", gettext_lazy("Running now")
    UNACKNOWLEDGED = "unacknowledged", gettext_lazy("Not acknowledged")
    FAILED = "failed", gettext_lazy("Command not followed")
    CANCELLED = "cancelled", gettext_lazy("Command cancelled")


def standing_commands() -> QuerySet[Command]:
    return Command.objects.filter(is_cancelled=False)


def given_with(command: Command) -> QuerySet[Command]:
    """It, and all that were given with it for the same times."""
    return standing_commands().filter(
        batch_id=command.batch_id, starts_at=command.starts_at, ends_at=command.ends_at
    )


def at_stage(stage: str, now: datetime) -> Q:
    """For rows of `commands_for`. No stage is any."""
    stages = {
        Stage.RUNNING: Q(starts_at__lte=now, ends_at__gt=now, is_cancelled=False),
        Stage.UNACKNOWLEDGED: Q(acknowledged_at=None, is_cancelled=False),
        Stage.FAILED: Q(has_failed=True),
        Stage.CANCELLED: Q(is_cancelled=True),
    }
    return stages[Stage(stage)] if stage else Q()


def commands_for(user: User, *, day: date | None = None, unit: str = "") -> QuerySet[Command]:
    """A producer sees only its own (4.22.3). The latest come first."""
    failures = LogEntry.objects.filter(command=OuterRef("pk"), step=LogEntry.Step.FAILED)
    rows: QuerySet[Command] = Command.objects.annotate(has_failed=Exists(failures))
    rows = rows.select_related("unit__provider").order_by("-starts_at", "unit__code", "pk")
    if day:
        rows = rows.filter(starts_at__lt=day_end(day), ends_at__gt=day_start(day))
    if unit:
        rows = rows.filter(
            unit__code__iregex=f"^{re.escape(unit)}$"
        )  # SQLite's LIKE knows only Latin capitals
    return seen_by(user, rows, company="unit__provider")


def command_for(user: User, command_id: UUID) -> Command:
    return get_object_or_404(commands_for(user), pk=command_id)


def log_workbook(entries: Iterable[LogEntry]) -> bytes:
    """Commands alone: no tariff, metering or person."""
    headings = [_("Time"), _("Event"), _("Green producer"), _("Unit"), _("Start time"), _("End time")]
    rest: list[Heading | str] = [
        Heading(_("Limit, kW"), 3),
        _("Force majeure"),
        _("Downward bids were exhausted"),
        _("Reason"),
    ]
    rows = [
        (
            *(
                each.happened_at,
                each.get_step_display(),
                each.command.unit.provider.name,
                each.command.unit.code,
            ),
            *(each.starts_at, each.ends_at, each.limit),
            *(_("Yes") if flag else _("No") for flag in (each.force_majeure, each.bids_exhausted)),
            each.reason,
        )
        for each in entries
    ]
    return to_xlsx(Sheet(_("Commands"), [*headings, *rest], rows))
