"""Keeps the OpenAPI schema true to what `Endpoint` does."""

from typing import Any

from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.openapi import AutoSchema

from core.accounts.roles import ANYONE
from core.api.errors import ErrorSerializer


class BearerScheme(OpenApiAuthenticationExtension):
    target_class = "core.api.authentication.BearerToken"
    name = "token"

    def get_security_definition(self, auto_schema: AutoSchema) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}


class Schema(AutoSchema):
    def get_auth(self) -> list[Any]:
        token: dict[str, list[str]] = {"token": []}
        return [{}, token] if getattr(self.view, "access", {}).get(self.method) == ANYONE else [token]

    def _get_response_bodies(self, direction: Any = "response") -> Any:
        error = {"schema": self.resolve_serializer(ErrorSerializer, "response").ref}
        refusal = {"description": "A refusal", "content": {"application/json": error}}
        return super()._get_response_bodies(direction) | {"4XX": refusal}
