"""A producer's metering, in kWh at each unit's own period, with that of its references."""

import hashlib
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import UTC, datetime
from functools import cache
from typing import Any, NamedTuple
from uuid import UUID

from django.db import transaction
from django.utils.translation import gettext as _

from billing.cases.pairs import hold
from billing.rules.flow import OPEN
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.services import record
from core.cautions import together
from core.layouts.answers import Subject
from core.rules import formats
from core.rules.refusals import BadInput, Fault, OutOfOrder
from core.rules.trading_time import DAY, KYIV, day_start
from core.tables import NO_CHOICES, Choices, Source, Table, read_table, unreadable
from core.tables.limits import MAX_FAULTS
from core.tables.texts import folded
from curtailment.months import events
from curtailment.months.following import follow_month
from curtailment.months.inputs import Inputs
from curtailment.months.models import Month, Readings
from curtailment.months.proposals import with_neighbours
from curtailment.rules.estimate import base_hour_of
from curtailment.rules.periods import MINUTE, MINUTES_PER_HOUR
from curtailment.rules.series import Series
from curtailment.rules.tables import metering_layout

MOST_PERCENT_OF_INSTALLED = 120
"""A reading above this is in other units, or of a longer period."""

Meter = tuple[UUID, str]
"""A unit, and a reference's name or "" for its own."""


class ReadMetering(NamedTuple):
    energies: dict[Meter, dict[datetime, int]]
    curtailed: dict[Meter, set[datetime]]
    periods: dict[UUID, int]
    sha256: str
    notes: list[Fault]
    questions: list[Fault]

    @property
    def size(self) -> int:
        return sum(map(len, self.energies.values()))


def metering_subject(month: Month) -> Subject:
    names = dict(month.provider.green_units.values_list("code", "name"))
    columns = {"unit": _("Unit"), "starts_at": _("Start time"), "energy_kwh": _("Output, kWh")}
    columns |= {"reference": _("Reference"), "curtailed": _("The reference was curtailed")}
    return Subject(
        kind="green_metering",
        title=_("Upload metering"),
        layout=metering_layout(names),
        columns=columns,
        units=list(names),
    )


def read_metering(
    month: Month, source: bytes | str | Source, choices: Choices = NO_CHOICES, *, now: datetime
) -> ReadMetering:
    opened, inputs = source if isinstance(source, Source) else Source(source), Inputs.load(month)
    units = {unit.code: unit for unit in inputs.units.values()}
    ratings = {code: unit.rating_on(month.first_date) for code, unit in units.items()}
    table = read_table(
        opened, metering_layout({code: unit.name for code, unit in units.items()}), choices=choices
    )
    base_hours = [base_hour_of(unit, unit.commands[0]).starts_at for unit in with_neighbours(inputs).values()]
    first, last = min([day_start(month.first_date) - DAY, *base_hours]), inputs.ends_at + DAY
    periods, digest = (
        {units[code].pk: each.period_minutes for code, each in ratings.items()},
        hashlib.sha256(opened.content),
    )
    read = ReadMetering(
        defaultdict(dict), defaultdict(set), periods, digest.hexdigest(), table.notes, table.questions
    )
    faults: list[Fault] = []

    @cache
    def meter_of(code: str, name: str) -> Meter | None:
        known = {"": "", **{folded(each): each for each in ratings[code].references}}
        return (units[code].pk, known[folded(name)]) if folded(name) in known else None

    for at, (named, start, energy, name, is_curtailed) in enumerate(_in_order(table)):
        if energy is None:
            continue
        code = named or next(iter(units))
        meter, length = meter_of(code, name or ""), ratings[code].period_minutes
        if meter is None:
            wrong = "unknown_reference", "reference", _("The unit has no reference of this name.")
        elif start.tzinfo is None:
            message = _("Kyiv's clocks skip or repeat “%s”. Add its offset, +02:00 or +03:00.")
            wrong = "ambiguous_time", "starts_at", message % f"{start:%d.%m.%Y %H:%M}"
        elif not first <= start < last:
            wrong = "outside_month", "starts_at", _("This period is of another month.")
        elif start + length * MINUTE > now:
            wrong = "not_yet", "starts_at", _("This time hasn't come yet.")
        elif start.minute % length or start.second or start.microsecond:
            message = _("No metering period of %(minutes)s minutes starts at %(time)s.")
            wrong = (
                "misplaced_period",
                "starts_at",
                message % {"minutes": length, "time": formats.exact_clock(start)},
            )
        elif start in read.energies[meter]:
            wrong = "duplicate_period", "starts_at", _("This period is given twice.")
        elif (
            abs(energy) * MINUTES_PER_HOUR * 100
            > ratings[code].installed * length * MOST_PERCENT_OF_INSTALLED
        ):
            message = _("The unit can't make this much in %s minutes. Figures are in kWh for one period.")
            wrong = "above_installed", "energy_kwh", message % length
        else:
            read.energies[meter][start] = energy
            if is_curtailed:
                read.curtailed[meter].add(start)
            continue
        faults.append(replace(table.fault(at, wrong[0], wrong[2], wrong[1]), unit=code))
        if len(faults) > MAX_FAULTS:
            break
    if faults:
        raise unreadable(faults)
    if not read.size:
        raise BadInput("empty_table", _("The table has no figures."))
    return read


def _in_order(table: Table) -> Iterator[tuple[Any, ...]]:
    """An October export has 03:00 twice for each meter, and the first is summer time. Any other stays naive."""
    twins = defaultdict(list)
    for at, (unit, start, _energy, reference, _curtailed) in enumerate(table):
        if start.tzinfo is None:
            twins[unit, reference, start].append(at)
    ends = [table.values["starts_at"].at(at) for at in (0, -1) if twins]
    instants = [each.replace(tzinfo=each.tzinfo or KYIV) for each in ends]
    is_backwards = instants != sorted(instants)
    for at, (unit, start, energy, reference, curtailed) in enumerate(table):
        if start.tzinfo is None and len(places := twins[unit, reference, start]) == 2:
            instant = start.replace(tzinfo=KYIV, fold=places.index(at) ^ is_backwards).astimezone(UTC)
            yield unit, instant, energy, reference, curtailed
        else:
            yield unit, start, energy, reference, curtailed


@transaction.atomic
def send_metering(*, month: Month, metering: ReadMetering, actor: User, now: datetime) -> None:
    """Its periods take the place of those sent before, and the others stay. An officer may enter it too."""
    if actor.is_operator:
        require(actor, Permission.SETTLE)
    else:
        require(actor, Permission.ACCOUNT, company_id=month.provider_id)
    hold(month)
    is_frozen = not actor.is_operator and any(
        case.acts.filter(state__in=OPEN).exists() for case in month.cases
    )
    basis = Inputs.load(month).basis if is_frozen else None
    overruled = _store(month, metering, by_operator=actor.is_operator)
    if is_frozen and Inputs.load(month).basis != basis:
        message = _(
            "An act for this month is open, and this would change the metering that it rests on. Sign or dispute the act first, or ask the operator to withdraw it."
        )
        raise OutOfOrder("act_open", message)
    details = {"sha256": metering.sha256, "readings": metering.size}
    readers = month.accountants if actor.is_operator else ()
    record(events.METERING_SENT, subject=month, actor=actor, now=now, details=details, notify=readers)
    if overruled:
        officers, reason = month.side(is_operator=True), ", ".join(overruled)
        record(events.METERING_REPLACED, subject=month, actor=actor, now=now, reason=reason, notify=officers)
    with together():
        follow_month(month, now=now)


def _store(month: Month, metering: ReadMetering, *, by_operator: bool) -> list[str]:
    """Gives the meters for which a producer has changed what an officer entered."""
    stored, overruled = {(each.unit_id, each.reference): each for each in month.readings.all()}, []
    for meter, energies in metering.energies.items():
        length = metering.periods[meter[0]]
        row = stored.get(meter) or Readings(month=month, unit_id=meter[0], reference=meter[1])
        is_kept = row.period_minutes == length
        earlier = dict(row.series) if is_kept else {}
        differs = any(earlier.get(start, energy) != energy for start, energy in energies.items())
        if row.is_operators and differs and not by_operator:
            overruled.append(str(row).strip())
        series = Series.of(earlier | energies, length)
        marked = set(map(datetime.fromisoformat, row.curtailed if is_kept else ())) - energies.keys()
        row.curtailed = [start.isoformat() for start in sorted(marked | metering.curtailed[meter])]
        row.first_at, row.period_minutes, row.energies = series.first_at, length, series.energies
        row.is_operators |= by_operator
        row.save()
    return overruled
