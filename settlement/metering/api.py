from typing import Any
from uuid import UUID

from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework.response import Response

from billing.signatures.serializers import ProofSerializer, SignatureSerializer
from billing.signatures.services import Proof
from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.api.media import FILE, JSON_OR_FILES
from core.api.warnings import warns
from core.files.kinds import TABLE
from core.layouts.answers import Answers
from core.layouts.serializers import choices_in
from core.rules.field_checks import invalid
from settlement.decades.selectors import settlement_for
from settlement.inputs.loading import Inputs, load_inputs
from settlement.metering import services
from settlement.metering.delivery import Delivery, read_delivery
from settlement.metering.pages import download_template
from settlement.metering.proposal import propose
from settlement.metering.serializers import (
    DeliverySerializer,
    MeteringPreviewSerializer,
    MeteringVersionSerializer,
    NewMeteringSerializer,
)
from settlement.rules.metering import Reading


def _delivery(inputs: Inputs, data: dict[str, Any]) -> Delivery:
    station = inputs.station(data["station"]) if "station" in data else None
    if ("file" in data) == bool(data.get("readings")):
        raise invalid("readings", _("Give either the readings or a file."))
    if not station and (data.get("generation") or "generation_file" in data):
        raise invalid("station", _("Name the station whose output this generation splits."))
    if "file" in data:
        for upload in filter(None, (data["file"], data.get("generation_file"))):
            TABLE.check(upload)
        generation = data["generation_file"].read() if "generation_file" in data else None
        answers = Answers(choices=choices_in(data), scale=data.get("energy_unit", ""))
        return read_delivery(
            inputs, data["file"].read(), station=station, generation=generation, answers=answers
        )
    if data.get("energy_unit", "mwh") != "mwh":
        raise invalid("energy_unit", _("Readings in JSON are in MWh."))
    readings, made = (
        [Reading(row["unit"], row["date"], row["hour"], row["energy_mwh"]) for row in data.get(key, ())]
        for key in ("readings", "generation")
    )
    return Delivery(readings=readings, station=station, generation=made)


class MeteringEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES, "POST": Permission.ACCOUNT}
    parser_classes = JSON_OR_FILES
    serializer_class = MeteringVersionSerializer

    @extend_schema(responses=MeteringVersionSerializer(many=True))
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """The versions of a settlement's metering, the one in force first."""
        return self.paged(
            settlement_for(request.user, id).metering_versions.select_related("document").reverse()
        )

    @extend_schema(request=NewMeteringSerializer, responses=MeteringVersionSerializer)
    @warns
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Replace the readings of the units that are sent. Sending those in force again changes nothing."""
        settlement, data = settlement_for(request.user, id), self.parse(NewMeteringSerializer)
        delivery = _delivery(load_inputs(settlement), data)
        version = services.send_metering(
            settlement=settlement,
            delivery=delivery,
            source=data["source"],
            confirm=data["confirm"],
            actor=request.user,
            now=timezone.now(),
        )
        return Response(MeteringVersionSerializer(version, context={"notes": delivery.notes}).data)


class MeteringPreviewEndpoint(Endpoint):
    access = {"POST": Permission.ACCOUNT}
    parser_classes = JSON_OR_FILES

    @extend_schema(request=DeliverySerializer, responses=MeteringPreviewSerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """What would be read, what would change, and what looks wrong. Nothing is saved."""
        inputs = load_inputs(settlement_for(request.user, id))
        proposal = propose(inputs, _delivery(inputs, self.parse(DeliverySerializer)), now=timezone.now())
        questions, warnings, notes = (
            [fault.as_json() for fault in faults]
            for faults in (proposal.questions, proposal.warnings, proposal.notes)
        )
        preview = {
            "units": proposal.summary,
            "changes": proposal.changes,
            "questions": questions,
            "warnings": warnings,
            "notes": notes,
        }
        return Response(MeteringPreviewSerializer(preview).data)


class MeteringTemplateEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}

    @extend_schema(responses=FILE)
    def get(self, request: ApiRequest, id: UUID, station_id: UUID | None = None) -> HttpResponseBase:
        """A workbook with the decade's units and hours, and the readings in force."""
        return download_template(settlement_for(request.user, id), station_id)


class MeteringSignatureEndpoint(Endpoint):
    access = {"POST": Permission.ACCOUNT}
    parser_classes = JSON_OR_FILES

    @extend_schema(request=ProofSerializer, responses=SignatureSerializer)
    def post(self, request: ApiRequest, id: UUID, number: int) -> Response:
        """Sign the `document` of the metering in force."""
        version = get_object_or_404(settlement_for(request.user, id).metering_versions, number=number)
        proof = Proof(**self.parse(ProofSerializer))
        signature = services.sign_metering(
            version=version, proof=proof, actor=request.user, now=timezone.now()
        )
        return Response(SignatureSerializer(signature).data)
