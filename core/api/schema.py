"""Keeps the OpenAPI schema true to what `Endpoint` does."""

import re
from typing import Any

from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import OpenApiParameter
from rest_framework.permissions import SAFE_METHODS

from core.accounts.roles import ANYONE
from core.api import retries
from core.api.errors import ErrorSerializer


class Schema(AutoSchema):
    def get_auth(self) -> list[Any]:
        token: dict[str, list[str]] = {"token": []}
        return [{}, token] if getattr(self.view, "access", {}).get(self.method) == ANYONE else [token]

    def get_summary(self) -> str:
        """The first sentence of the method's docstring, which the list of routes shows."""
        return re.split(r"(?<=\.)\s", self.get_description(), maxsplit=1)[0].replace("\n", " ")

    def get_override_parameters(self) -> list[Any]:
        if self.method in SAFE_METHODS or not getattr(self.view, "guards_retries", True):
            return []
        description = "Makes a retry safe: for a day, the same request with this key gets the first answer."
        key = OpenApiParameter(retries.HEADER, str, "header", description=description, pattern=retries.KEY)
        return [key]

    def _get_filter_parameters(self) -> list[Any]:
        """A route hands its rows to `paged`, so it has no `queryset` from which to learn the model."""
        view: Any = self.view
        filterset = getattr(view, "filterset_class", None)
        if filterset and filterset._meta.model:
            view.queryset = filterset._meta.model._default_manager.none()
        return super()._get_filter_parameters() if filterset else []

    def _get_response_bodies(self, direction: Any = "response") -> Any:
        error = {"schema": self.resolve_serializer(ErrorSerializer, "response").ref}
        refusal = {"description": "A refusal", "content": {"application/json": error}}
        return super()._get_response_bodies(direction) | {"4XX": refusal}
