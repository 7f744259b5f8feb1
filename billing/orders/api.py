from uuid import UUID

from django.http import FileResponse
from django.utils import timezone
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.response import Response

from billing.orders import services
from billing.orders.debts import payables
from billing.orders.files import FORMATS, download_order
from billing.orders.progress import orders, progress_at, progress_of
from billing.orders.serializers import (
    NewOrderSerializer,
    OrderCancellationSerializer,
    PayableSerializer,
    PaymentOrderSerializer,
)
from core.accounts.roles import Permission
from core.api.endpoint import ApiRequest, Endpoint
from core.api.warnings import warns


class PayablesEndpoint(Endpoint):
    access = {"GET": Permission.SEE_ALL}
    serializer_class = PayableSerializer

    @extend_schema(responses=PayableSerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        """The debts that the operator can pay now, the oldest first."""
        return self.paged(payables(timezone.now()))


class OrdersEndpoint(Endpoint):
    access = {"GET": Permission.SEE_ALL, "POST": Permission.SETTLE}

    @extend_schema(operation_id="payment_orders_list", responses=PaymentOrderSerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        """Payment orders, the latest first."""
        rows = progress_of(*self.paginate_queryset(orders()) or ())
        return self.get_paginated_response(PaymentOrderSerializer(rows, many=True).data)

    @extend_schema(request=NewOrderSerializer, responses={201: PaymentOrderSerializer})
    @warns
    def post(self, request: ApiRequest) -> Response:
        """Order what is payable in these cases and in no order yet. A debt that is wholly ordered is refused."""
        data = self.parse(NewOrderSerializer)
        order = services.make_order(
            case_ids=data["cases"],
            day=data.get("date"),
            funds=data.get("funds"),
            actor=request.user,
            now=timezone.now(),
        )
        return Response(PaymentOrderSerializer(progress_at(order.pk)).data, status=201)


class OrderEndpoint(Endpoint):
    access = {"GET": Permission.SEE_ALL}

    @extend_schema(responses=PaymentOrderSerializer)
    def get(self, request: ApiRequest, id: UUID) -> Response:
        """An order, with what has become of each line."""
        return Response(PaymentOrderSerializer(progress_at(id)).data)


class OrderFileEndpoint(Endpoint):
    access = {"GET": Permission.SETTLE}

    @extend_schema(
        operation_id="payment_orders_file",
        parameters=[OpenApiParameter("extension", str, OpenApiParameter.PATH, enum=FORMATS)],
        responses={(200, "*/*"): OpenApiTypes.BINARY},
    )
    def get(self, request: ApiRequest, id: UUID, extension: str) -> FileResponse:
        """The order as pain.001.001.09 or as a table. It is refused once sending it could pay too much."""
        return download_order(progress_at(id), extension, timezone.now())


class OrderCancellationEndpoint(Endpoint):
    access = {"POST": Permission.SETTLE}

    @extend_schema(request=OrderCancellationSerializer, responses=PaymentOrderSerializer)
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """Free the debts of its unconfirmed lines for another order. This recalls nothing from the bank."""
        order, data = progress_at(id).order, self.parse(OrderCancellationSerializer)
        services.cancel_order(order=order, **data, actor=request.user, now=timezone.now())
        return Response(PaymentOrderSerializer(progress_at(id)).data)
