"""A month's rows, as the plain values that the rules take."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from functools import cached_property
from typing import Self
from uuid import UUID

from django.utils.translation import gettext as _

from billing.prices.selectors import vat_rate
from core.rules.digests import digest
from core.rules.refusals import Fault
from core.rules.statements import refuse_faults
from core.rules.totals import Totals
from core.rules.trading_time import kyiv_date
from curtailment.log.models import Command
from curtailment.log.selectors import standing_commands
from curtailment.months.models import Claim, Month, Readings
from curtailment.rules import statement as rules
from curtailment.rules.calculation import Calculation, calculate, compensation
from curtailment.rules.output import counted_metering
from curtailment.units.models import GreenUnit

_UNPAID = "!"
"""Ends the mark of a command under force majeure."""


@dataclass
class Inputs:
    month: Month
    units: dict[UUID, GreenUnit]
    """All the producer's, by code."""
    rows: list[Command]
    readings: list[Readings]
    """Of the units' own meters."""
    claims: list[Claim]

    @classmethod
    def load(cls, month: Month) -> Self:
        units = GreenUnit.objects.filter(provider=month.provider_id).prefetch_related("ratings", "tariffs")
        commands = standing_commands().filter(unit__provider=month.provider_id, month_date=month.first_date)
        return cls(
            month,
            {unit.pk: unit for unit in sorted(units, key=lambda unit: unit.code)},
            list(commands.order_by("starts_at")),
            list(month.readings.filter(reference="")),
            list(month.claims.all()),
        )

    @cached_property
    def by_unit(self) -> dict[UUID, list[Command]]:
        found = defaultdict(list)
        for command in self.rows:
            found[command.unit_id].append(command)
        return {unit_id: found[unit_id] for unit_id in self.units if unit_id in found}

    @property
    def commands(self) -> list[Command]:
        """In the order of a calculation's lines."""
        return [command for commands in self.by_unit.values() for command in commands]

    @property
    def ends_at(self) -> datetime:
        """The month's end, or that of a command which runs past it."""
        return max([self.month.ends_at, *(row.ends_at for row in self.rows)])

    @property
    def accepted(self) -> Claim | None:
        return next((each for each in reversed(self.claims) if each.state == Claim.State.ACCEPTED), None)

    @property
    def waiting(self) -> Claim | None:
        return next((each for each in self.claims if each.state == Claim.State.SENT), None)

    @property
    def shown_figures(self) -> dict[str, int]:
        """Of the claim under review, else the accepted one, else the last returned, as far as they still stand."""
        return self.standing(self.waiting or self.accepted or next(reversed(self.claims), None))

    def standing(self, claim: Claim | None) -> dict[str, int]:
        """Its watt-hours for the commands that are still as it knew them.

        A figure holds when its command is put under force majeure. One that earned nothing was never checked for pay.
        """
        if claim is None:
            return {}
        return {
            key: claim.figures[key][0]
            for key, mark in self.basis.items()
            if claim.basis.get(key) in (mark, mark.removesuffix(_UNPAID))
        }

    @cached_property
    def is_checked(self) -> bool:
        """Whether the operator has accepted a figure for each command, on the metering in force."""
        return self.accepted is not None and len(self.standing(self.accepted)) == len(self.rows)

    @cached_property
    def basis(self) -> dict[str, str]:
        """For each command, a mark of what its figure rests on. Tariffs and waivers are the operator's own."""
        marks = {}
        for unit_id, unit in self.unclaimed_units.items():
            for row, command in zip(self.by_unit[unit_id], unit.commands, strict=True):
                facts = unit.installed, row.starts_at, row.ends_at, row.limit, counted_metering(unit, command)
                marks[str(row.pk)] = digest(facts)[:32] + (_UNPAID if row.force_majeure else "")
        return marks

    @cached_property
    def unclaimed_units(self) -> dict[UUID, rules.Unit]:
        return self.rule_units({})

    def rule_units(self, undelivered: Mapping[str, int]) -> dict[UUID, rules.Unit]:
        """Those with commands. A command with no tariff has 0, which `tariff_faults` names."""
        own, found = {each.unit_id: each for each in self.readings}, {}
        for unit_id, rows in self.by_unit.items():
            unit, readings = self.units[unit_id], own.get(unit_id)
            rating, tariffs = unit.rating_on(self.month.first_date), self._tariffs[unit_id]
            is_metered = readings is not None and readings.period_minutes == rating.period_minutes
            found[unit_id] = rules.Unit(
                code=unit.code,
                tariff=tariffs[0],
                ramp_kw_per_min=rating.ramp_kw_per_min,
                period_minutes=rating.period_minutes,
                installed=rating.installed,
                metering=readings.series if readings and is_metered else {},
                commands=[
                    rules.Command(
                        span=row.span,
                        limit=row.limit,
                        force_majeure=row.force_majeure,
                        undelivered=undelivered.get(str(row.pk), 0),
                        tariff=None if tariff == tariffs[0] else tariff,
                        waiver=row.waiver or None,
                    )
                    for row, tariff in zip(rows, tariffs, strict=True)
                ],
            )
        return found

    @cached_property
    def _tariffs(self) -> dict[UUID, list[int]]:
        """Each command's: the one in force on the day on which it starts."""
        found = {}
        for unit_id, rows in self.by_unit.items():
            latest_first = list(self.units[unit_id].tariffs.all())[::-1]
            days = (kyiv_date(row.starts_at) for row in rows)
            found[unit_id] = [
                next((each.price for each in latest_first if each.first_date <= day), 0) for day in days
            ]
        return found

    @property
    def tariff_faults(self) -> list[Fault]:
        message = _("The operator has entered no tariff for this day.")
        return [
            Fault(
                code="no_tariff",
                message=message,
                unit=self.units[unit_id].code,
                date=kyiv_date(row.starts_at),
            )
            for unit_id, rows in self.by_unit.items()
            for row, tariff in zip(rows, self._tariffs[unit_id], strict=True)
            if not tariff
        ]

    def statement(self, undelivered: Mapping[str, int]) -> rules.Statement:
        rate = vat_rate(self.month.last_date) if self.month.charges_vat else Decimal(0)
        units = list(self.rule_units(undelivered).values())
        return rules.Statement(month=self.month.first_date, vat_rate=rate, units=units)

    def standing_totals(self) -> Totals:
        """Of the accepted figures that still stand, however incomplete the other commands are."""
        statement = self.statement(self.standing(self.accepted))
        amounts = (compensation(unit, each) for unit in statement.units for each in unit.commands)
        return Totals.of(sum(amounts), statement.vat_rate)

    def calculate(self, undelivered: Mapping[str, int]) -> Calculation:
        refuse_faults(_("The month can't be calculated."), self.tariff_faults)
        return calculate(self.statement(undelivered))
