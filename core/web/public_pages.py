"""A crowd of visitors shares one rendering of a public page each second, and reaches no database."""

import threading
import time
from collections.abc import Callable
from functools import wraps
from typing import Any, NamedTuple

from django.conf import settings
from django.contrib.messages.storage.cookie import CookieStorage
from django.http import HttpRequest, HttpResponse
from django.utils.cache import get_conditional_response, patch_vary_headers, set_response_etag

View = Callable[..., Any]


class _Kept(NamedTuple):
    content: bytes
    headers: dict[str, str]
    until: float


class _Shelf:
    """One view's pages in this process's memory. It holds no more than can be rendered in a second."""

    def __init__(self) -> None:
        self._pages: dict[object, _Kept] = {}
        self._rendering = threading.Lock()

    def answer(self, key: object, render: Callable[[], HttpResponse]) -> HttpResponse:
        if response := self._fresh(key):
            return response
        with self._rendering:
            return self._fresh(key) or self._keep(key, render)

    def _fresh(self, key: object) -> HttpResponse | None:
        kept = self._pages.get(key)
        return (
            HttpResponse(kept.content, headers=kept.headers)
            if kept and time.monotonic() < kept.until
            else None
        )

    def _keep(self, key: object, render: Callable[[], HttpResponse]) -> HttpResponse:
        now, response = time.monotonic(), render()
        self._pages = {other: kept for other, kept in self._pages.items() if now < kept.until}
        if response.has_header("ETag"):
            headers = dict(response.headers)
            self._pages[key] = _Kept(response.content, headers, now + settings.SHARED_PAGE_SECONDS)
        return response


def tagged(response: HttpResponse) -> HttpResponse:
    """Marks a page as one that `shared_by_visitors` may keep."""
    set_response_etag(response)
    patch_vary_headers(response, ["Cookie"])
    return response


def shared_by_visitors(view: View) -> View:
    """Keeps only answers that the view has `tagged`, and only for readers with no session and no message."""
    shelf = _Shelf()

    @wraps(view)
    def shared(request: HttpRequest, **arguments: Any) -> HttpResponse:
        is_personal = request.COOKIES.keys() & {settings.SESSION_COOKIE_NAME, CookieStorage.cookie_name}
        if is_personal or request.method != "GET":
            return view(request, **arguments)
        key = request.path, request.META.get("QUERY_STRING"), request.LANGUAGE_CODE
        response = shelf.answer(key, lambda: view(request, **arguments))
        return get_conditional_response(request, etag=response.get("ETag"), response=response) or response

    return shared
