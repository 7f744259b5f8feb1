from collections.abc import Iterable
from datetime import date
from uuid import UUID

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from core.accounts.models import User
from core.rules.trading_time import day_end, day_start
from core.tables import Heading, Sheet, to_xlsx
from curtailment.log.models import Command, LogEntry


def standing_commands() -> QuerySet[Command]:
    return Command.objects.filter(is_cancelled=False)


def commands_for(user: User, *, day: date | None = None, unit: str = "") -> QuerySet[Command]:
    """A producer sees only its own (4.22.3). The latest come first."""
    rows = Command.objects.select_related("unit__provider").order_by("-starts_at", "unit__code", "pk")
    if day:
        rows = rows.filter(starts_at__lt=day_end(day), ends_at__gt=day_start(day))
    if unit:
        rows = rows.filter(unit__code__iexact=unit)
    return rows if user.is_operator else rows.filter(unit__provider_id__in=[user.company_id])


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
