"""The base of every API route."""

from functools import partial
from typing import Any, ClassVar

from rest_framework import exceptions
from rest_framework.generics import GenericAPIView
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.pagination import PageNumberPagination
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import BaseSerializer

from core.accounts.models import User
from core.accounts.roles import ANYONE, Access, require
from core.api import rate_limit, retries
from core.systems.gate import require_part_in


class ApiRequest(Request):
    """For annotations. On a route open to anyone, ask `user.is_authenticated` first."""

    user: User


class Paging(PageNumberPagination):
    page_size = 50
    page_size_query_param = "page_size"
    max_page_size = 500


class _AnyAccept(DefaultContentNegotiation):
    """Each route has one type of answer, so `Accept: text/csv` on a CSV route is no reason for a 406."""

    def select_renderer(self, request: Request, renderers: Any, format_suffix: Any = None) -> Any:
        return renderers[0], renderers[0].media_type


class Endpoint(GenericAPIView):
    access: ClassVar[dict[str, Access]]
    """Who may use each method. A method that isn't listed isn't served."""

    guards_retries = True
    """Whether an Idempotency-Key is heeded, which puts the whole request in one transaction."""

    content_negotiation_class = _AnyAccept
    metadata_class = None
    pagination_class = Paging

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        if self.guards_retries and retries.applies_to(request):
            method = str(request.method).lower()
            setattr(self, method, partial(self._handle_once, getattr(self, method)))

    def _handle_once(self, handler: Any, request: Request, *args: Any, **kwargs: Any) -> Any:
        return retries.once(
            request, lambda: self.finalize_response(request, handler(request, *args, **kwargs))
        )

    def perform_authentication(self, request: Request) -> None:
        try:
            super().perform_authentication(request)
        except exceptions.AuthenticationFailed:
            rate_limit.charge(request, token=None)
            raise
        rate_limit.charge(request, token=request.auth)

    def check_permissions(self, request: Request) -> None:
        method = "GET" if request.method == "HEAD" else str(request.method)
        if method not in self.access:
            raise exceptions.MethodNotAllowed(method)
        if self.access[method] != ANYONE:
            if not request.user.is_authenticated:
                raise exceptions.NotAuthenticated
            require_part_in(request.user, self)
        require(request.user, self.access[method])

    def finalize_response(self, request: Request, response: Any, *args: Any, **kwargs: Any) -> Any:
        if "Authorization" in request.headers:
            response.headers.setdefault("Cache-Control", "no-store")
        return super().finalize_response(request, response, *args, **kwargs)

    def parse(self, serializer_class: type[BaseSerializer], **options: Any) -> Any:
        """The request's body, checked for shape. Rules are the service's to check."""
        serializer = serializer_class(data=self.request.data, **options)
        serializer.is_valid(raise_exception=True)
        return serializer.validated_data

    def parse_query(self, serializer_class: type[BaseSerializer]) -> Any:
        """The same for the query string."""
        serializer = serializer_class(data=self.request.query_params)
        serializer.is_valid(raise_exception=True)
        return serializer.validated_data

    def paged(self, rows: Any) -> Response:
        """One page of a queryset or a list, filtered by `filterset_class` and written by `serializer_class`."""
        page = self.paginate_queryset(self.filter_queryset(rows))
        return self.get_paginated_response(self.get_serializer(page, many=True).data)
