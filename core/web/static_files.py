"""Static files under addresses that change with their content, so that browsers may keep them for good.

One digest of them all stands as a folder, as in /static/0123456789ab/css/rezerv.css. Scripts' imports and
styles' fonts then follow by their relative addresses, and there is no collecting step to forget.
"""

import hashlib
import re
from collections.abc import Callable
from functools import cache
from typing import Any

from django.conf import settings
from django.contrib.staticfiles import finders
from django.contrib.staticfiles.storage import StaticFilesStorage
from django.http import HttpRequest, HttpResponse
from django.utils.encoding import filepath_to_uri

FOR_GOOD = "public, max-age=31536000, immutable"
_HASHED = "([0-9a-f]{12})/(.+)"


@cache
def digest() -> str:
    total = hashlib.sha256()
    for finder in finders.get_finders():
        for name, storage in sorted(finder.list(None), key=lambda found: found[0]):
            with storage.open(name) as file:
                total.update(name.encode() + hashlib.file_digest(file, "sha256").digest())
    return total.hexdigest()[:12]


class HashedStorage(StaticFilesStorage):
    def url(self, name: str | None) -> str:
        # Django's own joining takes a twentieth of a page's time.
        return f"{self.base_url}{digest()}/{filepath_to_uri(name)}"


class HashedFinder(finders.BaseFinder):
    """For Django's development and test servers, which answer for static files before any middleware."""

    def find(self, path: str, find_all: bool = False) -> Any:
        match = re.fullmatch(_HASHED, path)
        return (match and finders.find(match[2], find_all=find_all)) or []  # type: ignore[call-overload]

    def list(self, ignore_patterns: Any) -> Any:
        return []


class HashedAddresses:
    """Goes before WhiteNoise. A page from before an upgrade gets today's files, but not to keep."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self._get_response, self._digest = get_response, digest()
        self._hashed = re.compile(f"{settings.STATIC_URL}{_HASHED}")

    def __call__(self, request: HttpRequest) -> HttpResponse:
        if not (match := self._hashed.fullmatch(request.path_info)):
            return self._get_response(request)
        request.path_info = f"{settings.STATIC_URL}{match[2]}"
        response = self._get_response(request)
        if match[1] == self._digest and response.status_code < 400:
            response["Cache-Control"] = FOR_GOOD
        return response
