"""The decorator of every page: who may open it, and how a refusal is shown."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponseNotAllowed
from django.http.response import HttpResponseBase

from core.accounts.models import User
from core.accounts.roles import ANYONE, Access, require
from core.jobs.progress import progress_page
from core.jobs.work import Preparing
from core.rules.refusals import Refusal
from core.systems.gate import require_part_in
from core.web.errors import refusal_page

View = Callable[..., HttpResponseBase]


class Request(HttpRequest):
    """For annotations. On a page open to anyone, ask `user.is_authenticated` first."""

    user: User


def page(access: Access, *, methods: tuple[str, ...] = ("GET", "HEAD", "POST")) -> Callable[[View], View]:
    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: Request, *args: Any, **kwargs: Any) -> HttpResponseBase:
            if access != ANYONE and not request.user.is_authenticated:
                return redirect_to_login(request.get_full_path())
            if access != ANYONE:
                require_part_in(request.user, view)
            try:
                require(request.user, access)
                if request.method not in methods:
                    return HttpResponseNotAllowed(methods)
                response = view(request, *args, **kwargs)
            except Preparing as preparing:
                response = progress_page(request, preparing.job, target=request.get_full_path())
            except Refusal as refusal:
                response = refusal_page(request, refusal)
            if request.user.is_authenticated:
                response.headers.setdefault("Cache-Control", "no-store")
            return response

        return guarded

    return decorate
