"""The page that asks about a step's cautions, and sends the same form again."""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from core.cautions import Question, asking


def asking_first(request: HttpRequest, step: Callable[[], HttpResponse], *, title: str) -> HttpResponse:
    try:
        with asking(request.POST.getlist("consent")):
            return step()
    except Question as question:
        typed = [pair for pair in request.POST.lists() if pair[0] not in ("csrfmiddlewaretoken", "consent")]
        context = {
            "title": title,
            "question": question,
            "typed": typed,
            "uploads": [(name, ", ".join(map(str, files))) for name, files in request.FILES.lists()],
        }
        return render(request, "layout/question.html", context)
