from typing import Any
from uuid import UUID

from django.http import Http404, HttpResponse
from django.utils.translation import gettext as _

from core.accounts.roles import Permission
from core.rules.plant import Fuel
from core.web.access import Request, page
from core.web.form_page import service_page
from settlement.decades.selectors import settlement_for
from settlement.fuel import services
from settlement.fuel.forms import FIGURE_LABELS, EvidenceForm, FuelForm, StationFuelForm
from settlement.fuel.tables import daily_gas_text
from settlement.inputs.fuel import PURPOSES, FuelUse
from settlement.inputs.loading import load_inputs


def fuel_named(name: str) -> Fuel:
    if name not in list(Fuel):
        raise Http404
    return Fuel(name)


def _figures(report: FuelUse | None) -> dict[str, Any]:
    figures = {name: getattr(report, name, None) for name in FIGURE_LABELS}
    return {name: f"{value:f}" for name, value in figures.items() if value is not None}


@page(Permission.ACCOUNT)
def report_page(request: Request, id: UUID, code: str, fuel: str) -> HttpResponse:
    settlement, burned = settlement_for(request.user, id), fuel_named(fuel)
    inputs = load_inputs(settlement)
    report = inputs.reports.get((code, burned))
    daily = report.daily_quantities if report else {}
    days = daily_gas_text({day: daily.get(day.isoformat(), "") for day in settlement.decade.days})
    return service_page(
        request,
        FuelForm,
        services.report_fuel,
        {"settlement": settlement, "code": code, "fuel": burned},
        title=_("Fuel report: %(name)s, %(fuel)s") % {"name": code, "fuel": burned.label.lower()},
        intro=str(settlement),
        submit=_("Save"),
        back=settlement,
        fuel=burned,
        wanted=services.report_fields(inputs, code, burned),
        initial=_figures(report) | {"daily_quantities": days},
    )


@page(Permission.ACCOUNT)
def station_report_page(request: Request, id: UUID, station_id: UUID, fuel: str) -> HttpResponse:
    settlement, burned = settlement_for(request.user, id), fuel_named(fuel)
    inputs = load_inputs(settlement)
    station = inputs.station(station_id)
    blocks = inputs.block_reports(station, burned)
    of_blocks = {name: str(sum(getattr(block, name) or 0 for block in blocks)) for name in PURPOSES if blocks}
    return service_page(
        request,
        StationFuelForm,
        services.report_station_fuel,
        {"settlement": settlement, "station": station, "fuel": burned},
        title=_("Whole station's fuel: %(name)s, %(fuel)s") % {"name": station, "fuel": burned.label.lower()},
        intro=f"{settlement}. "
        + _("Count all of the station's equipment, with the blocks that had no awards."),
        submit=_("Save"),
        back=settlement,
        fuel=burned,
        wanted=services.station_fields(inputs, station, burned),
        initial=_figures(inputs.station_reports.get((station_id, burned))) or of_blocks,
    )


@page(Permission.ACCOUNT)
def evidence_page(request: Request, id: UUID) -> HttpResponse:
    settlement = settlement_for(request.user, id)
    return service_page(
        request,
        EvidenceForm,
        services.attach_evidence,
        {"settlement": settlement},
        title=_("Signed evidence"),
        intro=f"{settlement}. "
        + _("One document may show several things, for several units. What is attached can't be removed."),
        submit=_("Attach"),
        back=settlement,
        units={code: unit.fuels for code, unit in load_inputs(settlement).units.items()},
    )
