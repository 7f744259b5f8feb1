"""Bodies that aren't JSON."""

from drf_spectacular.types import OpenApiTypes
from rest_framework.parsers import MultiPartParser

from core.api.json import Parser

JSON_OR_FILES = [Parser, MultiPartParser]
FILE = {(200, "*/*"): OpenApiTypes.BINARY}
JSON_FILE = {(200, "application/json"): OpenApiTypes.OBJECT}
