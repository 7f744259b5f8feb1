from collections.abc import Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from django.core.files import File
from django.db import transaction
from django.utils.translation import gettext as _

from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.services import record
from core.db.locks import locked
from core.files.kinds import DOCUMENT
from core.files.services import store_upload
from core.rules.amounts import WH_PER_MWH
from core.rules.field_checks import checked_figure, invalid
from core.rules.plant import Fuel
from core.rules.refusals import BadInput, Fault
from core.rules.trading_time import Decade
from providers.register.models import Station
from settlement.decades import events
from settlement.decades.models import Settlement
from settlement.following.services import follow_inputs
from settlement.inputs.confirmations import confirmations
from settlement.inputs.fuel import PURPOSES, Evidence, FuelReport, StationFuelReport
from settlement.inputs.fuel_checks import station_faults
from settlement.inputs.loading import Inputs, load_inputs
from settlement.rules.completeness import needed_figures
from settlement.rules.evidence import excess
from settlement.rules.questions import fuel_questions
from settlement.rules.statement import UnitInputs, decade_text

_DIVISORS = ("calorific_value", "specific_consumption")


def report_fields(inputs: Inputs, code: str, fuel: Fuel) -> dict[str, bool]:
    """The figures that this unit's report has, and whether each is required."""
    edition, unit = inputs.statement.edition, inputs.units.get(code)
    if unit is None or fuel not in unit.fuels:
        raise BadInput("no_awards", _("The unit has no awards on this fuel in this decade."))
    fields = dict.fromkeys(needed_figures(edition, unit.design_fuel), True)
    if not fields:
        raise BadInput("no_report_needed", _("Under this edition only coal units report fuel."), clause="8.1")
    if edition.has_daily_gas_form:
        fields |= dict.fromkeys(PURPOSES, True)
    if fuel == Fuel.GAS:
        is_block = inputs.declarations[code].unit.is_block
        fields["certified_quantity"] = edition.has_daily_gas_form and not is_block
        if edition.has_daily_gas_form and is_block:
            fields["daily_quantities"] = False
    return fields


def station_fields(inputs: Inputs, station: Station, fuel: Fuel) -> dict[str, bool]:
    burns = any(fuel in block.fuels for block in inputs.blocks.get(station, ()))
    if not (burns and inputs.statement.edition.has_daily_gas_form):
        raise BadInput("no_report_needed", _("This station needs no report on this fuel."), clause="8.1")
    return dict.fromkeys(PURPOSES, True) | ({"certified_quantity": False} if fuel == Fuel.GAS else {})


def _checked(figures: Mapping[str, Any], fields: Mapping[str, bool]) -> dict[str, Any]:
    given = {name: value for name, value in figures.items() if value not in (None, {})}
    faults = [
        Fault(code="required", message=_("This figure is needed."), field=name, clause="8.1")
        for name, is_required in fields.items()
        if is_required and name not in given
    ]
    message = _("This report has no such figure.")
    faults += [Fault(code="unexpected", message=message, field=name) for name in given if name not in fields]
    _refuse(faults)
    return {
        name: value
        if name == "daily_quantities"
        else checked_figure(value, field=name, positive=name in _DIVISORS)
        for name, value in given.items()
    }


def _refuse(faults: Sequence[Fault]) -> None:
    if faults:
        raise BadInput("bad_fuel_report", _("The fuel report can't be taken."), faults=faults)


def _daily(quantities: Mapping[date, Decimal], decade: Decade, code: str) -> dict[str, str]:
    outside = _("This day is outside the decade %s.") % decade_text(decade)
    problems = [("outside_decade", outside, day) for day in quantities if day not in decade]
    problems += [
        ("missing_day", _("This day has no volume."), day) for day in decade.days if day not in quantities
    ]
    field = "daily_quantities"
    _refuse(
        [Fault(code=kind, message=text, unit=code, date=day, field=field) for kind, text, day in problems]
    )
    return {day.isoformat(): f"{checked_figure(quantities[day], field=field):f}" for day in decade.days}


def _energy(unit: UnitInputs, fuel: Fuel) -> int:
    """What the fuel should account for: the metered output in the awarded hours, or else what was won."""
    energy = unit.metering or {hour: volume_mw * WH_PER_MWH for hour, volume_mw in unit.won_mw.items()}
    return sum(max(energy.get(hour, 0), 0) for hour in unit.awarded_hours(fuel))


@transaction.atomic
def report_fuel(
    *,
    settlement: Settlement,
    code: str,
    fuel: Fuel,
    actor: User,
    now: datetime,
    confirm: bool = False,
    **figures: Any,
) -> FuelReport:
    """`figures` are those of `report_fields`; `daily_quantities` maps each day to its m³."""
    require(actor, Permission.ACCOUNT, company_id=settlement.provider_id)
    inputs = load_inputs(locked(settlement))
    fields = report_fields(inputs, code, fuel)
    figures = _checked(figures, fields)
    if "daily_quantities" in fields and ("daily_quantities" in figures) == ("certified_quantity" in figures):
        message = _("Give either the block's certified volume or its daily volumes from form 3-ТЕХ.")
        raise invalid("certified_quantity", message, clause="8.1")
    if "daily_quantities" in figures:
        figures["daily_quantities"] = _daily(figures["daily_quantities"], settlement.decade, code)
    unit, number = inputs.declarations[code].unit, settlement.fuel_reports.count() + 1
    report = FuelReport(
        settlement=settlement,
        unit=unit,
        fuel=fuel,
        number=number,
        created_by=actor,
        created_at=now,
        **figures,
    )
    faults = excess(report.declared, report.certified_quantity, unit=code)
    faults += excess(report.declared, report.daily_total, unit=code, is_daily_form=True)
    if whole := inputs.station_reports.get((unit.station_id, fuel)):
        others = sum(
            each.declared for each in inputs.block_reports(unit.station, fuel) if each.unit_id != unit.pk
        )
        faults += excess(report.declared + others, whole.certified_quantity, unit=unit.station.name)
    _refuse(faults)
    report.confirmed = confirmations(
        lambda: fuel_questions(fuel, report.figures, energy=_energy(inputs.units[code], fuel)),
        confirm=confirm,
    )
    report.save()
    details = {"fuel": str(fuel), "report": str(report.pk), "confirmed": report.confirmed}
    record(events.FUEL_REPORTED, subject=settlement, actor=actor, now=now, reason=code, details=details)
    follow_inputs(settlement, now=now)
    return report


@transaction.atomic
def report_station_fuel(
    *,
    settlement: Settlement,
    station: Station,
    fuel: Fuel,
    actor: User,
    now: datetime,
    **figures: Decimal | None,
) -> StationFuelReport:
    require(actor, Permission.ACCOUNT, company_id=settlement.provider_id)
    inputs = load_inputs(locked(settlement))
    report = StationFuelReport(
        settlement=settlement,
        station=station,
        fuel=fuel,
        number=settlement.station_reports.count() + 1,
        created_by=actor,
        created_at=now,
        **_checked(figures, station_fields(inputs, station, fuel)),
    )
    _refuse(station_faults(report, inputs.block_reports(station, fuel), name=station.name))
    report.save()
    details = {"fuel": str(fuel), "report": str(report.pk)}
    record(
        events.FUEL_REPORTED, subject=settlement, actor=actor, now=now, reason=station.name, details=details
    )
    return report


@transaction.atomic
def attach_evidence(
    *,
    settlement: Settlement,
    documents: Sequence[File],
    topics: Sequence[str],
    units: Sequence[str],
    fuel: str,
    actor: User,
    now: datetime,
) -> list[Evidence]:
    require(actor, Permission.ACCOUNT, company_id=settlement.provider_id)
    inputs = load_inputs(locked(settlement))
    for field, chosen in (("documents", documents), ("topics", topics), ("units", units)):
        if not chosen:
            raise invalid(field, _("Choose at least one."), code="required")
    for code in units:
        if code not in inputs.units or fuel not in inputs.units[code].fuels:
            raise invalid("units", f"{code}: " + _("The unit has no awards on this fuel in this decade."))
    for upload in documents:
        DOCUMENT.check(upload)
    attached = [
        Evidence.objects.create(
            settlement=settlement,
            file=store_upload(upload, kind=DOCUMENT, actor=actor, now=now, company_id=settlement.provider_id),
            topics=list(dict.fromkeys(map(str, topics))),
            units=sorted(set(units)),
            fuel=fuel,
            created_by=actor,
            created_at=now,
        )
        for upload in documents
    ]
    record(
        events.EVIDENCE_ATTACHED,
        subject=settlement,
        actor=actor,
        now=now,
        reason=", ".join(map(str, attached)),
    )
    return attached
