"""A crowd of visitors shares one rendering of a public page each second, and reaches no database."""

import threading
import time
from collections.abc import Callable
from functools import wraps
from typing import Any, NamedTuple

from django.conf import settings
from django.contrib.messages.storage.cookie import CookieStorage
from django.http import HttpRequest, HttpResponse
from django.middleware.gzip import re_accepts_gzip
from django.utils.cache import get_conditional_response, patch_vary_headers, set_response_etag
from django.utils.text import compress_string

View = Callable[..., Any]


class _Kept(NamedTuple):
    plain: bytes
    gzipped: bytes
    headers: dict[str, str]
    until: float

    def response_to(self, request: HttpRequest) -> HttpResponse:
        if re_accepts_gzip.search(request.META.get("HTTP_ACCEPT_ENCODING", "")):
            return HttpResponse(self.gzipped, headers=self.headers | {"Content-Encoding": "gzip"})
        return HttpResponse(self.plain, headers=self.headers)


class _Shelf:
    """One view's pages in this process's memory. It holds no more than can be rendered in a second."""

    def __init__(self) -> None:
        self._pages: dict[object, _Kept] = {}
        self._rendering = threading.Lock()

    def answer(self, request: HttpRequest, render: Callable[[], HttpResponse]) -> HttpResponse:
        key = request.path, request.META.get("QUERY_STRING"), request.LANGUAGE_CODE
        if kept := self._fresh(key):
            return kept.response_to(request)
        with self._rendering:
            if kept := self._fresh(key):
                return kept.response_to(request)
            now, response = time.monotonic(), render()
            if response.has_header("ETag"):
                self._keep(key, response, now=now)
            return response

    def _fresh(self, key: object) -> _Kept | None:
        kept = self._pages.get(key)
        return kept if kept and time.monotonic() < kept.until else None

    def _keep(self, key: object, page: HttpResponse, *, now: float) -> None:
        until = now + settings.SHARED_PAGE_SECONDS
        self._pages = {other: kept for other, kept in self._pages.items() if now < kept.until}
        self._pages[key] = _Kept(page.content, compress_string(page.content), dict(page.headers), until)


def tagged(response: HttpResponse) -> HttpResponse:
    """Marks a page as one that `shared_by_visitors` may keep."""
    set_response_etag(response)
    # Weak, since the page is the same whether it is compressed or not.
    response["ETag"] = f"W/{response['ETag']}"
    patch_vary_headers(response, ["Cookie", "Accept-Encoding"])
    return response


def shared_by_visitors(view: View) -> View:
    """Keeps only answers that the view has `tagged`, and only for readers with no session and no message."""
    shelf = _Shelf()

    @wraps(view)
    def shared(request: HttpRequest, **arguments: Any) -> HttpResponse:
        is_personal = request.COOKIES.keys() & {settings.SESSION_COOKIE_NAME, CookieStorage.cookie_name}
        if is_personal or request.method != "GET":
            return view(request, **arguments)
        response = shelf.answer(request, lambda: view(request, **arguments))
        if "HTTP_IF_NONE_MATCH" not in request.META:
            return response
        return get_conditional_response(request, etag=response.get("ETag"), response=response) or response

    return shared
