from dataclasses import replace
from typing import Any
from urllib.parse import urlencode
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.translation import gettext as _

from billing.signatures.pages import signing_page
from core.accounts.roles import Permission
from core.files.views import download
from core.layouts.dialog import Dialog, Unclear
from core.tables.cells import shown
from core.web.access import Request, page
from core.web.form_page import Outcome, form_page
from settlement.decades.models import Settlement
from settlement.decades.selectors import settlement_for
from settlement.inputs.loading import load_inputs
from settlement.metering import services, tables
from settlement.metering.delivery import blocks_of, gather_delivery, output_kind, read_delivery
from settlement.metering.forms import MeteringForm, StationMeteringForm
from settlement.metering.proposal import propose
from settlement.metering.reading import GENERATION
from settlement.rules.metering import by_hour_and_day

CHANGES_SHOWN = 200
GRIDS_SHOWN = 12


@page(Permission.ACCOUNT)
def metering_page(request: Request, id: UUID, station_id: UUID | None = None) -> HttpResponse:
    settlement = settlement_for(request.user, id)
    inputs = load_inputs(settlement)
    station = inputs.station(station_id) if station_id else None

    def preview_or_send(data: dict[str, Any]) -> Outcome:
        now = timezone.now()
        is_previewed, dialog = "previewed" in request.POST, None
        if is_previewed:
            delivery = read_delivery(
                inputs, data["table"] or "", station=station, generation=data.get("generation")
            )
            delivery = replace(
                delivery, doubtful_titles=[shown(title) for title in request.POST.getlist("title")[:2]]
            )
        else:
            kind = output_kind(station)
            dialog = Dialog(request, {kind: data["table"], "generation": data.get("generation")})
            try:
                delivery = gather_delivery(
                    inputs, station, lambda table: dialog.read(table.subject, table.read, otherwise=kind)
                )
            except Unclear as unclear:
                back = f"{request.path}?{urlencode({'source': data['source']})}"
                page = {
                    "unclear": unclear,
                    "kept": {"source": data["source"]},
                    "about": settlement,
                    "back": back,
                }
                return render(request, "parts/table_layout_page.html", page, status=unclear.status)
        proposal = propose(inputs, delivery, now=now)
        is_unconfirmed = bool(proposal.questions or proposal.unsplit_blocks) and not data["confirm"]
        if not is_previewed or is_unconfirmed:
            # What was read travels on in clean form, so the upload isn't needed again and nothing is stored.
            context = {
                "settlement": settlement,
                "proposal": proposal,
                "changes": proposal.changes[:CHANGES_SHOWN],
                "grids": [(code, *by_hour_and_day(hours)) for code, hours in proposal.output.items()][
                    :GRIDS_SHOWN
                ],
                "source": data["source"],
                "is_unconfirmed": is_unconfirmed and is_previewed,
                "tables": dialog.tables if dialog else [],
                "stations": {inputs.declarations[code].unit.station for code in proposal.unsplit_blocks},
                "pasted": tables.clean_text(delivery.readings),
                "generation": tables.clean_text(delivery.generation, figure=GENERATION) if station else "",
            }
            return render(request, "settlement/metering_preview.html", context)
        services.send_metering(
            settlement=settlement,
            delivery=delivery,
            source=data["source"],
            confirm=data["confirm"],
            actor=request.user,
            now=now,
        )
        messages.success(request, _("The metering is saved."))
        return settlement

    sources = [unit["source"] for unit in inputs.metering.units.values()] if inputs.metering else [""]
    return form_page(
        request,
        StationMeteringForm if station else MeteringForm,
        act=preview_or_send,
        title=_("Metering of %s, split by its blocks' generation") % station
        if station
        else _("Hourly metering"),
        submit=_("Preview"),
        back=settlement,
        template="settlement/metering.html",
        context={"settlement": settlement, "station": station, "stations": list(inputs.blocks)},
        initial={"source": request.GET.get("source", sources[-1])},
    )


@page(Permission.SEE_CASES)
def template_page(request: Request, id: UUID, station_id: UUID | None = None) -> HttpResponseBase:
    return download_template(settlement_for(request.user, id), station_id)


def download_template(settlement: Settlement, station_id: UUID | None) -> HttpResponseBase:
    inputs = load_inputs(settlement)
    if station_id is None:
        return download(tables.units_template(inputs), f"metering-{settlement.first_date}.xlsx")
    station = inputs.station(station_id)
    stored = inputs.metering.stations.get(str(station_id), {}) if inputs.metering else {}
    workbook = tables.station_template(settlement.decade, blocks_of(station, inputs), stored)
    return download(workbook, f"metering-{settlement.first_date}-{station.name}.xlsx")


@page(Permission.ACCOUNT)
def sign_page(request: Request, id: UUID, number: int) -> HttpResponse:
    settlement = settlement_for(request.user, id)
    version = get_object_or_404(settlement.metering_versions, number=number)
    return signing_page(
        request,
        lambda proof: services.sign_metering(
            version=version, proof=proof, actor=request.user, now=timezone.now()
        ),
        document=version.document,
        party=vars(settlement.provider),
        title=_("Sign the metering"),
        back=settlement,
    )
