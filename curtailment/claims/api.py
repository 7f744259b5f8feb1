from uuid import UUID

from django.http import FileResponse
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.parsers import MultiPartParser
from rest_framework.response import Response

from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.api.media import FILE, JSON_OR_FILES
from core.api.warnings import warns
from core.files.kinds import TABLE
from core.files.views import download, download_stored
from curtailment.claims import adjusting, serializers, services
from curtailment.claims.disclosing import disclose_log, take_log
from curtailment.claims.metering import read_metering, send_metering
from curtailment.claims.serializers import ClaimSerializer, LogDisclosureSerializer
from curtailment.claims.template import metering_template
from curtailment.log.selectors import command_for
from curtailment.log.serializers import LoggedCommandSerializer
from curtailment.months.selectors import month_for, waiting_claims


class MeteringEndpoint(Endpoint):
    access = {"POST": Permission.ACCOUNT}
    parser_classes = [MultiPartParser]

    @extend_schema(
        request=serializers.GreenMeteringSerializer, responses=serializers.GreenMeteringSentSerializer
    )
    @warns
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Send metering in kWh. Its periods take the place of those sent before, and the others stay."""
        month, now = month_for(request.user, id), timezone.now()
        file = self.parse(serializers.GreenMeteringSerializer)["file"]
        TABLE.check(file)
        metering = read_metering(month, file.read(), now=now)
        send_metering(month=month, metering=metering, actor=request.user, now=now)
        sent = {"readings": metering.size, "notes": metering.notes + metering.questions}
        return Response(serializers.GreenMeteringSentSerializer(sent).data)


class OperatorsMeteringEndpoint(MeteringEndpoint):
    access = {"POST": Permission.SETTLE}


class TemplateEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}

    @extend_schema(responses=FILE)
    def get(self, request: ApiRequest, id: UUID) -> FileResponse:
        """A workbook of the periods that the month's commands need, with the metering sent so far."""
        month = month_for(request.user, id)
        return download(metering_template(month), f"metering-{month.first_date:%Y-%m}.xlsx")


class ClaimEndpoint(Endpoint):
    access = {"POST": Permission.ACCOUNT}
    parser_classes = JSON_OR_FILES

    @extend_schema(request=serializers.NewClaimSerializer, responses={201: ClaimSerializer})
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Send the month's claim. Your own figures need an explanation and evidence."""
        month, data = month_for(request.user, id), self.parse(serializers.NewClaimSerializer)
        claim = services.send_claim(month=month, **data, actor=request.user, now=timezone.now())
        return Response(ClaimSerializer(claim).data, status=201)


class ReviewEndpoint(Endpoint):
    access = {"GET": Permission.SETTLE, "POST": Permission.SETTLE}
    serializer_class = ClaimSerializer

    @extend_schema(responses=ClaimSerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        """The claims that wait for an answer, the oldest first."""
        return self.paged(waiting_claims())

    @extend_schema(request=serializers.ClaimDecisionSerializer, responses=serializers.DecidedClaimsSerializer)
    @warns
    def post(self, request: ApiRequest) -> Response:
        """Accept or return claims, all of them or none."""
        data = self.parse(serializers.ClaimDecisionSerializer)
        claims = services.decide_claims(**data, actor=request.user, now=timezone.now())
        return Response(serializers.DecidedClaimsSerializer({"claims": claims}).data)


class WaiverEndpoint(Endpoint):
    access = {"POST": Permission.SETTLE}

    @extend_schema(request=serializers.PenaltyWaiverSerializer, responses=LoggedCommandSerializer)
    @warns
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Waive a command's penalty, or take the waiver back."""
        command, data = command_for(request.user, id), self.parse(serializers.PenaltyWaiverSerializer)
        adjusting.waive_penalty(command=command, **data, actor=request.user, now=timezone.now())
        return Response(LoggedCommandSerializer(command).data)


class UnclaimedEndpoint(Endpoint):
    access = {"POST": Permission.SETTLE}

    @extend_schema(request=serializers.UnclaimedSerializer, responses={201: ClaimSerializer})
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Once a new claim is overdue, cut each changed command's accepted figure to its estimate."""
        month, data = month_for(request.user, id), self.parse(serializers.UnclaimedSerializer)
        claim = adjusting.settle_without_claim(month=month, **data, actor=request.user, now=timezone.now())
        return Response(ClaimSerializer(claim).data, status=201)


class DisclosedLogEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES}

    @extend_schema(responses=FILE)
    def get(self, request: ApiRequest, id: UUID, serial: int) -> FileResponse:
        """The command log that was given for a dispute, while that lasts. Each download is logged."""
        month = month_for(request.user, id)
        return download_stored(take_log(month=month, serial=serial, actor=request.user, now=timezone.now()))


class DisclosureEndpoint(Endpoint):
    access = {"POST": Permission.SETTLE}

    @extend_schema(request=LogDisclosureSerializer, responses={201: LogDisclosureSerializer})
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Give a producer that disputes an act the log of all commands on its days (4.22.3)."""
        month, data = month_for(request.user, id), self.parse(LogDisclosureSerializer)
        disclosure = disclose_log(month=month, **data, actor=request.user, now=timezone.now())
        return Response(LogDisclosureSerializer(disclosure).data, status=201)
