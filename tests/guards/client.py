"""A test client for thousands of requests, each of which still passes every middleware and its view."""

from contextlib import contextmanager
from functools import partial
from unittest.mock import patch

from django.conf import settings
from django.http import HttpResponse
from django.shortcuts import render
from django.test.client import Client, ClientHandler


class _Handler(ClientHandler):
    """Each address is opened by a dozen people, and looked up among the routes once."""

    def __init__(self):
        super().__init__(enforce_csrf_checks=False)
        self._matches = {}

    def resolve_request(self, request):
        if request.path_info not in self._matches:
            self._matches[request.path_info] = super().resolve_request(request)
        request.resolver_match = self._matches[request.path_info]
        return request.resolver_match


class QuickClient(Client):
    """It keeps no copy of each template's context, and gives a crash as its status 500."""

    def __init__(self):
        super().__init__()
        self.handler = _Handler()

    def request(self, **request):
        response = self.handler(self._base_environ(**request))
        response.request, response.json = request, partial(self._parse_json, response)
        self.cookies.update(response.cookies)
        return response


@contextmanager
def refusals_drawn_once():
    """Each request is judged, but the page that gives one person one refusal is drawn only once."""
    drawn = {}

    def draw_once(request, template, context, *, status):
        refusal, person = context["refusal"], request.COOKIES.get(settings.SESSION_COOKIE_NAME)
        key = person, template, refusal.code, str(refusal), *map(str, refusal.faults)
        if key not in drawn:
            drawn[key] = render(request, template, context).content
        return HttpResponse(drawn[key], status=status)

    with patch("core.web.errors.render", draw_once):
        yield
