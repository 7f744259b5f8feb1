"""The three tables that the operator enters, for pages and API alike."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from core.rules.refusals import Fault
from core.tables import NO_CHOICES, Choices, Layout, Source, read_table
from monitoring.rules.tables import allotment_layout, command_layout, plan_layout
from monitoring.schedule import services
from monitoring.units.models import ReserveUnit


class ReadRows(NamedTuple):
    rows: list[Any]
    notes: list[Fault]
    questions: list[Fault]


class TableKind(NamedTuple):
    code: str
    title: StrOrPromise
    intro: StrOrPromise
    row: Callable[..., Any]
    layout_for: Callable[[Mapping[str, str]], Layout]
    service: Callable[..., int]

    @property
    def layout(self) -> Layout:
        return self.layout_for(dict(ReserveUnit.objects.values_list("code", "name")))

    def read(self, source: bytes | str | Source, choices: Choices = NO_CHOICES) -> ReadRows:
        table = read_table(source, self.layout, choices=choices)
        return ReadRows([self.row(*values) for values in table], table.notes, table.questions)


ALLOTMENTS = TableKind(
    "reserve_allotments",
    _("Enter allotments"),
    _(
        "The columns are unit, service (fcr, mfrr or rr), date, hour, volume_mw and price. A row replaces that hour's allotment, and 0 MW takes it away."
    ),
    services.Allotment,
    allotment_layout,
    services.allot,
)
PLANS = TableKind(
    "reserve_plans",
    _("Enter planned power"),
    _("The columns are unit, date, hour and planned_mw, without bids. Only manual reserves need it."),
    services.Planned,
    plan_layout,
    services.set_plan,
)
COMMANDS = TableKind(
    "reserve_commands",
    _("Enter commands"),
    _(
        "The columns are unit, reference, service (mfrr or rr), bid (direct or scheduled), power_mw (negative downwards), starts_at, ends_at, and perhaps cancelled_at. A row replaces the command with its reference, and 0 MW takes it back."
    ),
    services.Command,
    command_layout,
    services.enter_commands,
)
