from collections.abc import Callable
from dataclasses import replace
from typing import Any
from uuid import UUID

from django.http import FileResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.parsers import MultiPartParser
from rest_framework.response import Response

from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.api.warnings import warns
from core.files.views import download_stored
from providers.applications import drafting, review, serializers, services
from providers.applications.filters import ApplicationFilter
from providers.applications.models import Application
from providers.applications.papers import issue_paper
from providers.applications.selectors import applications_for
from providers.rules.dossier import DeclaredUnit


class _OfApplication(Endpoint):
    queryset = Application.objects.none()
    serializer_class: Any = serializers.ApplicationSerializer
    request: ApiRequest

    def find(self) -> Application:
        return get_object_or_404(applications_for(self.request.user), pk=self.kwargs["id"])

    def call(self, service: Callable[..., Any], **values: Any) -> Any:
        return service(application=self.find(), actor=self.request.user, now=timezone.now(), **values)

    def step(self, service: Callable[..., Any], **values: Any) -> Response:
        """Answers with the application as it then stands."""
        self.call(service, **values)
        return Response(self.get_serializer(self.find()).data)


class ApplicationsEndpoint(Endpoint):
    access = {"GET": Permission.SEE_CASES, "POST": Permission.APPLY}
    queryset = Application.objects.none()
    serializer_class = serializers.ApplicationSummarySerializer
    filterset_class = ApplicationFilter

    @extend_schema(operation_id="applications_list", responses=serializer_class(many=True))
    def get(self, request: ApiRequest) -> Response:
        """Your company's applications; for staff, all that have been sent."""
        return self.paged(applications_for(request.user))

    @extend_schema(
        request=serializers.ApplicationStartSerializer, responses={201: serializers.ApplicationSerializer}
    )
    def post(self, request: ApiRequest) -> Response:
        """Start an application to join; or, for a company in the Register, a change of its data."""
        values = self.parse(serializers.ApplicationStartSerializer)
        application = services.start_application(actor=request.user, now=timezone.now(), **values)
        return Response(
            serializers.ApplicationSerializer(application, context={"request": request}).data, 201
        )


class ApplicationEndpoint(_OfApplication):
    access = {"GET": Permission.SEE_CASES}

    def get(self, request: ApiRequest, id: UUID) -> Response:
        """The application with its data and what it still lacks."""
        return Response(self.get_serializer(self.find()).data)


class VersionsEndpoint(_OfApplication):
    access = {"GET": Permission.SEE_CASES}
    serializer_class = serializers.ApplicationVersionSerializer

    @extend_schema(responses=serializer_class(many=True))
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """Each version as it was sent, earliest first."""
        return self.paged(self.find().versions.all())


class RolesEndpoint(_OfApplication):
    access = {"PUT": Permission.APPLY}

    @extend_schema(request=serializers.MarketRolesSerializer)
    @warns
    def put(self, request: ApiRequest, id: UUID) -> Response:
        """Choose the company's market roles. Without the reserve's, its units are retired or taken out."""
        return self.step(drafting.save_roles, **self.parse(serializers.MarketRolesSerializer))


class CompanyEndpoint(_OfApplication):
    access = {"PUT": Permission.APPLY}

    @extend_schema(request=serializers.CompanyDetailsSerializer)
    def put(self, request: ApiRequest, id: UUID) -> Response:
        """Save the company's details."""
        company = replace(self.find().draft.company, **self.parse(serializers.CompanyDetailsSerializer))
        return self.step(drafting.save_company, company=company)


class SignerEndpoint(_OfApplication):
    access = {"PUT": Permission.APPLY}

    @extend_schema(request=serializers.SignerSerializer)
    def put(self, request: ApiRequest, id: UUID) -> Response:
        """Name the signer."""
        signer = replace(self.find().draft.signer, **self.parse(serializers.SignerSerializer))
        return self.step(drafting.save_signer, signer=signer)


class StationsEndpoint(_OfApplication):
    access = {"POST": Permission.APPLY}
    serializer_class = serializers.DeclaredStationSerializer

    @extend_schema(responses={201: serializer_class})
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Add a station."""
        station = self.call(drafting.save_station, **self.parse(self.serializer_class))
        return Response(self.get_serializer(station).data, 201)


class StationEndpoint(_OfApplication):
    access = {"PUT": Permission.APPLY, "DELETE": Permission.APPLY}
    serializer_class = serializers.DeclaredStationSerializer

    def put(self, request: ApiRequest, id: UUID, station_id: UUID) -> Response:
        """Rename a station."""
        station = self.call(
            drafting.save_station, station_id=str(station_id), **self.parse(self.serializer_class)
        )
        return Response(self.get_serializer(station).data)

    def delete(self, request: ApiRequest, id: UUID, station_id: UUID) -> Response:
        """Take out a station that has no units."""
        self.call(drafting.remove_station, station_id=str(station_id))
        return Response(status=204)


class UnitsEndpoint(_OfApplication):
    access = {"POST": Permission.APPLY}
    serializer_class = serializers.DeclaredUnitSerializer

    @extend_schema(responses={201: serializer_class})
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Declare a unit."""
        unit = self.call(drafting.save_unit, unit=DeclaredUnit(**self.parse(self.serializer_class)))
        return Response(self.get_serializer(unit).data, 201)


class UnitEndpoint(_OfApplication):
    access = {"PUT": Permission.APPLY, "DELETE": Permission.APPLY}
    serializer_class = serializers.DeclaredUnitSerializer

    def put(self, request: ApiRequest, id: UUID, code: str) -> Response:
        """Replace a unit's declaration. This brings a retired unit back."""
        unit = DeclaredUnit(**self.parse(self.serializer_class))
        return Response(self.get_serializer(self.call(drafting.save_unit, unit=unit, replacing=code)).data)

    def delete(self, request: ApiRequest, id: UUID, code: str) -> Response:
        """Take a unit out, or retire one that is in the Register."""
        self.call(drafting.remove_unit, code=code)
        return Response(status=204)


class DocumentsEndpoint(_OfApplication):
    access = {"POST": Permission.APPLY}
    serializer_class = serializers.ApplicationDocumentSerializer
    parser_classes = [MultiPartParser]

    @extend_schema(responses={201: serializer_class})
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Attach a document."""
        document = self.call(drafting.attach_document, **self.parse(self.serializer_class))
        return Response(self.get_serializer(document).data, 201)


class DocumentEndpoint(_OfApplication):
    access = {"DELETE": Permission.APPLY}

    def delete(self, request: ApiRequest, id: UUID, document_id: UUID) -> Response:
        """Take a document out of the draft."""
        self.call(drafting.remove_document, document_id=str(document_id))
        return Response(status=204)


class PaperEndpoint(_OfApplication):
    access = {"GET": Permission.APPLY}

    @extend_schema(responses={(200, "application/pdf"): OpenApiTypes.BINARY})
    def get(self, request: ApiRequest, id: UUID, kind: str) -> FileResponse:
        """The `application` or the `declaration`, made from the draft, to sign and attach."""
        return download_stored(self.call(issue_paper, kind=kind))


class SubmitEndpoint(_OfApplication):
    access = {"POST": Permission.APPLY}

    @extend_schema(request=None)
    @warns
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Send the draft to the operator as a new version."""
        return self.step(services.submit_application)


class WithdrawEndpoint(_OfApplication):
    access = {"POST": Permission.APPLY}

    @extend_schema(request=None)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Withdraw an open application."""
        return self.step(services.withdraw_application)


class ReturnEndpoint(_OfApplication):
    access = {"POST": Permission.KEEP_REGISTER}

    @extend_schema(request=serializers.ApplicationReturnSerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Return it with remarks. It lapses unless it is sent again within 5 working days (2.3)."""
        return self.step(review.return_application, **self.parse(serializers.ApplicationReturnSerializer))


class ConfirmEndpoint(_OfApplication):
    access = {"POST": Permission.KEEP_REGISTER}

    @extend_schema(request=serializers.ApplicationReviewSerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Tell the applicant that it is complete (2.3)."""
        return self.step(review.confirm_complete, **self.parse(serializers.ApplicationReviewSerializer))


class ApproveEndpoint(_OfApplication):
    access = {"POST": Permission.KEEP_REGISTER}

    @extend_schema(request=serializers.ApplicationApprovalSerializer)
    @warns
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Enter it in the Register (2.4)."""
        return self.step(review.approve_application, **self.parse(serializers.ApplicationApprovalSerializer))
