from typing import Any
from uuid import UUID

from django.db.models import F
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from balancing.guarantees import documents, selectors, services
from balancing.guarantees.forms import DayForm, InstrumentForm, WhatIfForm
from balancing.guarantees.models import Instrument
from balancing.parties.forms import ReasonForm
from balancing.parties.selectors import party_for
from balancing.rules.explanation import guarantee_formulas, guarantee_notes, guarantee_terms
from core.accounts.roles import Permission
from core.rules.trading_time import kyiv_date
from core.web.access import Request, page
from core.web.form_page import service_page
from core.web.paging import paginate


def _chosen(request: Request) -> dict[str, Any]:
    form = DayForm(request.GET)
    day = (form.cleaned_data["day"] if form.is_valid() else None) or selectors.last_trading_date()
    return {"filters": form, "day": day, "limits": selectors.limits_for(request.user, day)}


@page(Permission.SEE_CASES)
def limits_page(request: Request) -> HttpResponse:
    context = _chosen(request)
    limits = context.pop("limits")
    context |= {
        "page": paginate(
            request, limits.order_by(F("held") - F("required"), "party__provider__name", "party")
        ),
        "short": limits.filter(required__gt=F("held")).count(),
        "unchecked": selectors.unchecked(request.user, context["day"]),
    }
    return render(request, "balancing/limits.html", context, status=400 if context["filters"].errors else 200)


@page(Permission.SEE_CASES)
def limits_file_page(request: Request, extension: str) -> FileResponse:
    chosen = _chosen(request)
    return documents.download_limits(chosen["limits"], chosen["day"], extension)


@page(Permission.SEE_CASES)
def guarantee_page(request: Request, id: UUID) -> HttpResponse:
    party, form, today = party_for(request.user, id), WhatIfForm(request.GET), kyiv_date(timezone.now())
    asked = form.cleaned_data if form.is_valid() else {}
    assessment = selectors.assessment_of(party, asked.pop("day", None))
    context: dict[str, Any] = {
        "party": party,
        "tab": "guarantee",
        "filters": form,
        "assessment": assessment,
        "instruments": selectors.instruments().filter(party=party).reverse(),
        "today": today,
        "days": selectors.standing_assessments().filter(party=party).order_by("-trading_date")[:10],
    }
    if assessment:
        is_trial = any(value is not None for value in asked.values())
        shown = documents.what_if(assessment.guarantee, **asked)
        context |= {
            "guarantee": shown,
            "is_trial": is_trial,
            "is_above_limit": (asked.get("sale") or 0) > max(shown.max_sale, 0),
            "terms": guarantee_terms(shown),
            "formulas": guarantee_formulas(shown),
            "notes": list(guarantee_notes(shown)),
        }
    return render(request, "balancing/guarantee.html", context, status=400 if form.errors else 200)


@page(Permission.SEE_CASES)
def statement_page(request: Request, id: UUID) -> FileResponse:
    return documents.download_statement(selectors.assessment_for(request.user, id))


@page(Permission.SETTLE)
def instrument_page(request: Request, id: UUID) -> HttpResponse:
    party = party_for(request.user, id)
    return service_page(
        request,
        InstrumentForm,
        services.add_instrument,
        {"party": party},
        back=reverse("balancing-guarantee", args=[id]),
        title=f"{party.title}: {_('Enter a guarantee')}",
        submit=_("Save"),
        check_first=True,
    )


@page(Permission.SETTLE)
def release_page(request: Request, id: UUID) -> HttpResponse:
    instrument, title = get_object_or_404(Instrument, pk=id), _("Release the guarantee")
    return service_page(
        request,
        ReasonForm,
        services.release_instrument,
        {"instrument": instrument},
        back=instrument,
        title=f"{title} {instrument}",
        submit=title,
    )
