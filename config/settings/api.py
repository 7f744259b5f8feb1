"""The JSON API and its schema."""

from config import environment
from core.rules.refusals import BadInput

_rate = environment.text("REZERV_API_RATE", "100")
if not _rate.isdecimal():
    raise BadInput(
        "wrong_setting", "REZERV_API_RATE must be a whole number of requests a second, or 0 for any."
    )
# For each token or address, in each web process.
API_REQUESTS_PER_SECOND = int(_rate)
API_REQUEST_BURST = 200 * API_REQUESTS_PER_SECOND

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["core.people.authentication.BearerToken"],
    "DEFAULT_RENDERER_CLASSES": ["core.api.json.Renderer"],
    "DEFAULT_PARSER_CLASSES": ["core.api.json.Parser"],
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_SCHEMA_CLASS": "core.api.schema.Schema",
    "EXCEPTION_HANDLER": "core.api.errors.handle",
    "URL_FORMAT_OVERRIDE": None,
}

SPECTACULAR_SETTINGS = {
    "TITLE": "Rezerv",
    "DESCRIPTION": "Auctions, appeals and settlement for replacement reserve.",
    "VERSION": "1",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "SERVE_INCLUDE_SCHEMA": False,
    "COMPONENT_SPLIT_REQUEST": True,
    "APPEND_COMPONENTS": {"securitySchemes": {"token": {"type": "http", "scheme": "bearer"}}},
    # Choices stay inline. As named components, every second `status` field would need a name of its own.
    "POSTPROCESSING_HOOKS": [],
}
