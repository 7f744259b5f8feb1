"""What Django shows when no view answers, as a page or in the API's shape."""

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from core.rules.refusals import Refusal


def refusal_page(request: HttpRequest, refusal: Refusal) -> HttpResponse:
    titles = {"forbidden": _("No access"), "not_found": _("Page not found")}
    context = {"refusal": refusal, "title": titles.get(refusal.code, _("That didn't work"))}
    return render(request, "layout/refusal.html", context, status=refusal.status)


def bare_refusal(request: HttpRequest, refusal: Refusal) -> HttpResponse:
    """Without the usual frame, which reads the database."""
    headers = {"Retry-After": "2"} if refusal.status == 503 else {}
    if request.path.startswith("/api/"):
        return JsonResponse({"error": refusal.as_json()}, status=refusal.status, headers=headers)
    page = render_to_string("layout/failure.html", {"refusal": refusal})
    return HttpResponse(page, status=refusal.status, headers=headers)


def refusal_answer(request: HttpRequest, status: int, code: str, message: str) -> HttpResponse:
    refusal = Refusal(code, message)
    refusal.status = status
    if request.path.startswith("/api/") or status >= 500 or not hasattr(request, "user"):
        return bare_refusal(request, refusal)
    return refusal_page(request, refusal)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    message = _("The request is too large, malformed, or sent to an address that this site doesn't have.")
    return refusal_answer(request, 400, "bad_request", message)


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return refusal_answer(request, 403, "forbidden", _("Your role doesn't allow this."))


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return refusal_answer(request, 404, "not_found", _("There is no such page, or it isn't yours to see."))


def stale_form(request: HttpRequest, reason: str = "") -> HttpResponse:
    message = _("The form is out of date, and nothing was saved. Go back, reload the page and send it again.")
    return refusal_answer(request, 403, "stale_form", message)
