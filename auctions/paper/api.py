from typing import Any
from uuid import UUID

from django.http import Http404
from django.utils import timezone
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework.parsers import MultiPartParser
from rest_framework.response import Response

from auctions.details.models import Auction
from auctions.paper import desk, opening, selectors, serializers
from auctions.paper.models import Envelope
from auctions.paper.sheets import readable_steps, sheet_faults
from auctions.rules.step_json import steps_to_json
from auctions.rules.tables import read_offer_steps
from core.accounts.roles import ANYONE, Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.api.json import Parser
from core.files.kinds import TABLE
from core.files.serializers import FileSerializer
from core.rules.refusals import BadInput

OFFICER = Permission.RUN_AUCTIONS
ENVELOPE, REPRESENTATIVE = serializers.EnvelopeSerializer, serializers.RepresentativeSerializer


def _envelopes(request: ApiRequest, auction: Auction, rows: Any, **options: Any) -> Any:
    may_read = selectors.may_read_protocol(auction, reader=request.user, now=timezone.now())
    return ENVELOPE(rows, context={"reader": request.user, "may_read_protocol": may_read}, **options).data


class Representatives(Endpoint):
    access = {"GET": Permission.SEE_CASES, "POST": OFFICER}
    serializer_class = REPRESENTATIVE

    @extend_schema(responses=REPRESENTATIVE(many=True))
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """Your company's representatives at a paper auction, or for staff all of them."""
        auction = selectors.find_paper_auction(request.user, id)
        return self.paged(selectors.visible_representatives(auction, reader=request.user))

    @extend_schema(request=REPRESENTATIVE, responses={201: REPRESENTATIVE})
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Register a person whose passport and authority you have seen."""
        auction, body = selectors.find_paper_auction(request.user, id), self.parse(REPRESENTATIVE)
        person = desk.register_representative(auction=auction, actor=request.user, now=timezone.now(), **body)
        return Response(REPRESENTATIVE(person).data, status=201)


class Envelopes(Endpoint):
    access = {"GET": ANYONE, "POST": OFFICER}

    @extend_schema(responses=ENVELOPE(many=True))
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """In order of hand-in. Until the gate closes, only staff see more than their own company's."""
        auction = selectors.find_paper_auction(request.user, id)
        rows = self.paginate_queryset(
            selectors.visible_envelopes(auction, reader=request.user, now=timezone.now())
        )
        return self.get_paginated_response(_envelopes(request, auction, rows, many=True))

    @extend_schema(request=serializers.NewEnvelopeSerializer, responses={201: ENVELOPE})
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Register an envelope. It replaces the unit's earlier one."""
        auction, body = (
            selectors.find_paper_auction(request.user, id),
            self.parse(serializers.NewEnvelopeSerializer),
        )
        if body["representative"].auction_id != auction.pk:
            message = _("This person is registered for another auction.")
            raise BadInput("other_auction", message, clause=auction.edition.clauses.admission)
        envelope = desk.register_envelope(actor=request.user, now=timezone.now(), **body)
        return Response(_envelopes(request, auction, envelope), status=201)


class _EnvelopeStep(Endpoint):
    access = {"POST": OFFICER}

    def take(
        self, service: Any, request: ApiRequest, auction_id: UUID, envelope_id: UUID, **body: Any
    ) -> Response:
        envelope = selectors.find_envelope(request.user, auction_id, envelope_id)
        service(envelope=envelope, actor=request.user, now=timezone.now(), **body)
        return Response(_envelopes(request, envelope.auction, envelope))


class TakeBack(_EnvelopeStep):
    @extend_schema(request=None, responses=ENVELOPE)
    def post(self, request: ApiRequest, id: UUID, envelope_id: UUID) -> Response:
        """Note that the envelope was taken back, before the gate closes."""
        return self.take(desk.take_back, request, id, envelope_id)


class Open(_EnvelopeStep):
    @extend_schema(request=serializers.ConditionSerializer, responses=ENVELOPE)
    def post(self, request: ApiRequest, id: UUID, envelope_id: UUID) -> Response:
        """Note that the envelope was shown and opened, after the gate has closed."""
        return self.take(
            opening.open_envelope, request, id, envelope_id, **self.parse(serializers.ConditionSerializer)
        )


class Confirm(_EnvelopeStep):
    @extend_schema(request=serializers.ConfirmationSerializer, responses=ENVELOPE)
    def post(self, request: ApiRequest, id: UUID, envelope_id: UUID) -> Response:
        """Confirm content that another officer has entered."""
        return self.take(
            opening.confirm_sheet, request, id, envelope_id, **self.parse(serializers.ConfirmationSerializer)
        )


class Reject(_EnvelopeStep):
    @extend_schema(request=serializers.EnvelopeRejectionSerializer, responses=ENVELOPE)
    def post(self, request: ApiRequest, id: UUID, envelope_id: UUID) -> Response:
        """Reject an opened envelope, with its cause."""
        body = self.parse(serializers.EnvelopeRejectionSerializer)
        return self.take(opening.reject_envelope, request, id, envelope_id, **body)


class SheetContent(Endpoint):
    access = {"GET": OFFICER, "PUT": OFFICER}
    parser_classes = [Parser, MultiPartParser]

    @extend_schema(responses=serializers.EnteredSheetSerializer)
    def get(self, request: ApiRequest, id: UUID, envelope_id: UUID) -> Response:
        """What was entered, to check it. The read is logged. 404 before entry and after the opening."""
        return self._entered(request, selectors.find_envelope(request.user, id, envelope_id))

    @extend_schema(request=serializers.SheetSerializer, responses=serializers.EnteredSheetSerializer)
    def put(self, request: ApiRequest, id: UUID, envelope_id: UUID) -> Response:
        """Enter the sheet as it is written. This undoes a confirmation or a rejection."""
        envelope, body = (
            selectors.find_envelope(request.user, id, envelope_id),
            self.parse(serializers.SheetSerializer),
        )
        file, rows, code = body.pop("file", None), body.pop("steps", None), envelope.unit.code
        if file:
            TABLE.check(file)
            steps = read_offer_steps(file.read(), unit_codes=[code], default_unit=code).get(code, [])
        else:
            steps = readable_steps(rows)
        opening.enter_sheet(envelope=envelope, steps=steps, actor=request.user, now=timezone.now(), **body)
        return self._entered(request, envelope)

    def _entered(self, request: ApiRequest, envelope: Envelope) -> Response:
        sheet = opening.read_sheet(envelope=envelope, actor=request.user, now=timezone.now())
        if sheet is None:
            raise Http404
        facts = {
            name: getattr(envelope, name) for name in ("entry", "is_signed", "signer_name", "sheet_date")
        }
        faults = [fault.as_json() for fault in sheet_faults(envelope, sheet)]
        return Response({"fuel": sheet.fuel, "steps": steps_to_json(sheet.steps), **facts, "faults": faults})


class Recordings(Endpoint):
    access = {"POST": OFFICER}
    parser_classes = [MultiPartParser]

    @extend_schema(request=serializers.NewRecordingSerializer, responses={201: FileSerializer})
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Attach a film or photographs of the opening."""
        auction, body = (
            selectors.find_paper_auction(request.user, id),
            self.parse(serializers.NewRecordingSerializer),
        )
        recording = opening.attach_recording(auction=auction, actor=request.user, now=timezone.now(), **body)
        return Response(FileSerializer(recording.file).data, status=201)


class OpeningProgress(Endpoint):
    access = {"GET": Permission.SEE_ALL, "POST": OFFICER}

    @extend_schema(responses=serializers.OpeningProgressSerializer)
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """The recordings, and what still keeps the opening from being finished."""
        auction = selectors.find_paper_auction(request.user, id)
        files = [recording.file for recording in auction.recordings.select_related("file")]
        blockers = [fault.as_json() for fault in opening.finish_blockers(auction)]
        progress = {"finished_at": auction.opened_at, "blockers": blockers, "recordings": files}
        return Response(serializers.OpeningProgressSerializer(progress).data)

    @extend_schema(request=serializers.OpeningSerializer, responses=serializers.OpeningSerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Finish the opening and clear the offers."""
        auction, body = (
            selectors.find_paper_auction(request.user, id),
            self.parse(serializers.OpeningSerializer),
        )
        finished = opening.finish_opening(auction=auction, actor=request.user, now=timezone.now(), **body)
        return Response(serializers.OpeningSerializer(finished).data)
