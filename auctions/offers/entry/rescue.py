"""A form that comes after its sign-in has lapsed is handed back in a page, to be sent again."""

from functools import wraps
from typing import Any

from django.conf import settings
from django.core.files.uploadhandler import MemoryFileUploadHandler
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.middleware.csrf import CsrfViewMiddleware
from django.shortcuts import render
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.debug import sensitive_post_parameters

from core.web.access import View


def keeps_what_was_typed(view: View) -> View:
    """The CSRF check is made here instead of earlier, since signing in again also replaces its token."""

    @csrf_exempt
    @sensitive_post_parameters()
    @wraps(view)
    def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        request.upload_handlers = [MemoryFileUploadHandler(request)]
        stale = CsrfViewMiddleware(view).process_view(request, view, args, kwargs)
        has_lapsed = stale or not request.user.is_authenticated
        if has_lapsed and "workbook" in request.POST and _is_from_our_page(request):
            fields = [
                (name, value)
                for name, values in request.POST.lists()
                for value in values
                if name not in ("csrfmiddlewaretoken", "file")
            ]
            context = {"fields": fields, "had_file": bool(request.FILES)}
            response = render(request, "auctions/offers/rescue.html", context, status=403)
            response["Cache-Control"] = "no-store"
            return response
        return stale or view(request, *args, **kwargs)

    return guarded


def _is_from_our_page(request: HttpRequest) -> bool:
    """Otherwise another site could put an offer of its own one click from being sent."""
    return request.headers.get("Origin") in (settings.SITE_URL, f"{request.scheme}://{request.get_host()}")
