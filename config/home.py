"""The first page: what the visitor must do next, and the auctions of the moment."""

from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone

from core.accounts.roles import ANYONE
from core.deadlines.selectors import due_for
from core.web.access import Request, page


@page(ANYONE)
def home(request: Request) -> HttpResponse:
    context: dict[str, object] = {"now": timezone.now()}
    if request.user.is_authenticated:
        context["deadlines"] = due_for(request.user)
    return render(request, "home.html", context)
