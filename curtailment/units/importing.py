"""Many units, or their tariffs, from a table. All its rows are taken or none."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import datetime
from typing import Any, NamedTuple

from django.db import transaction
from django.utils.translation import gettext as _

from billing.cases.models import SEVERAL_CASES
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.cautions import together
from core.db.locks import lock
from core.layouts.answers import Subject
from core.rules.field_checks import invalid
from core.rules.refusals import BadInput, Fault
from core.tables import NO_CHOICES, Choices, Layout, Source, Table, read_table, unreadable
from core.tables.limits import MAX_FAULTS
from core.tables.texts import folded
from curtailment.rules.unit_tables import UNITS_LAYOUT, tariffs_layout
from curtailment.units import events
from curtailment.units.entering import add_tariff, add_unit, tell
from curtailment.units.models import GreenUnit
from curtailment.units.selectors import producers, units_in_full

_COLUMN_OF = {"code": "unit", "provider": "edrpou", "installed": "installed_kw", "price": "tariff"}


class ReadRows(NamedTuple):
    table: Table
    rows: list[dict[str, Any]]

    @property
    def notes(self) -> list[Fault]:
        return self.table.notes

    @property
    def questions(self) -> list[Fault]:
        return self.table.questions


def _titles(layout: Layout) -> dict[str, str]:
    titles = {
        "edrpou": _("EDRPOU code or RNOKPP"),
        "unit": _("Unit"),
        "name": _("Name"),
        "technology": _("Technology"),
        "installed_kw": _("Installed power, kW"),
        "ramp_kw_per_min": _("Ramp rate, kW a minute"),
        "period_minutes": _("Metering period, minutes"),
        "references": _("Reference inverters or turbines"),
        "tariff": _("Tariff without VAT, UAH/MWh"),
        "first_date": _("The tariff applies from"),
        "is_auction_price": _("Auction price"),
    }
    return {name: title for name, title in titles.items() if name in layout}


def units_subject() -> Subject:
    return Subject(
        kind="green_units", title=_("Import units"), layout=UNITS_LAYOUT, columns=_titles(UNITS_LAYOUT)
    )


def tariffs_subject() -> Subject:
    layout = tariffs_layout(dict(GreenUnit.objects.values_list("code", "name")))
    return Subject(kind="green_tariffs", title=_("Import tariffs"), layout=layout, columns=_titles(layout))


def read_rows(subject: Subject, source: bytes | str | Source, choices: Choices = NO_CHOICES) -> ReadRows:
    table = read_table(source, subject.layout, choices=choices)
    names = [column.name for column in subject.layout.columns]
    return ReadRows(table, [dict(zip(names, row, strict=True)) for row in table])


@contextmanager
def _at_row(table: Table, record: int, faults: list[Fault]) -> Iterator[None]:
    """A refusal becomes a fault of its cell, so that one try names every wrong row."""
    try:
        yield
    except BadInput as refusal:
        for fault in refusal.faults:
            column = _COLUMN_OF.get(fault.field or "", fault.field)
            faults.append(
                replace(table.fault(record, fault.code, fault.message, column), clause=fault.clause)
            )


@transaction.atomic
def import_units(*, read: ReadRows, actor: User, now: datetime) -> list[GreenUnit]:
    """Gives those that were new. A list grows, so a unit that its producer already has is left as it is."""
    require(actor, Permission.KEEP_REGISTER)
    lock(SEVERAL_CASES)
    companies = {each.edrpou: each for each in producers()}
    owners = {folded(code): owner for code, owner in GreenUnit.objects.values_list("code", "provider")}
    new, faults, listed = [], list[Fault](), set[str]()
    with together():
        for record, row in enumerate(read.rows):
            with _at_row(read.table, record, faults):
                if (provider := companies.get(row["edrpou"])) is None:
                    raise invalid("provider", _("This company isn't registered as a green producer."))
                if (code := folded(row["unit"])) in listed or owners.get(code, provider.pk) != provider.pk:
                    raise invalid("code", _("Another green unit has this code."), code="duplicate_code")
                listed.add(code)
                if code not in owners:
                    new.append(add_unit(provider=provider, **_unit_of(row), actor=actor, now=now))
        if faults:
            raise unreadable(faults[:MAX_FAULTS])
    tell(events.UNIT_REGISTERED, new, actor, now)
    return [unit for unit, _first_date in new]


def _unit_of(row: dict[str, Any]) -> dict[str, Any]:
    same = {name: row[name] for name in ("technology", "ramp_kw_per_min", "period_minutes")}
    named = {"code": row["unit"], "name": row["name"] or row["unit"], "references": row["references"] or ()}
    return same | named | _tariff_of(row) | {"installed": row["installed_kw"]}


def _tariff_of(row: dict[str, Any]) -> dict[str, Any]:
    is_auction_price = bool(row["is_auction_price"])
    return {"first_date": row["first_date"], "price": row["tariff"], "is_auction_price": is_auction_price}


@transaction.atomic
def import_tariffs(*, read: ReadRows, actor: User, now: datetime) -> list[GreenUnit]:
    """Gives a unit for each tariff that was new."""
    require(actor, Permission.SETTLE)
    lock(SEVERAL_CASES)
    units, new, faults = {unit.code: unit for unit in units_in_full()}, [], list[Fault]()
    with together():
        for record, row in enumerate(read.rows):
            unit, tariff = units[row["unit"]], _tariff_of(row)
            known = unit.tariff_on(tariff["first_date"])
            if row["is_auction_price"] is None and known:
                tariff["is_auction_price"] = known.is_auction_price
            if not (known and tariff.items() <= vars(known).items()):
                with _at_row(read.table, record, faults):
                    add_tariff(unit, **tariff, actor=actor, now=now)
                    new.append((unit, tariff["first_date"]))
        if faults:
            raise unreadable(faults[:MAX_FAULTS])
        tell(events.TARIFF_SET, new, actor, now)
    return [unit for unit, _first_date in new]
