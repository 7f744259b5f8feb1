from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.debug import sensitive_post_parameters

from auctions.offers.services import own_units, require_declared
from auctions.series.selectors import find_series
from auctions.standing import services
from auctions.standing.fit import open_gates
from auctions.standing.forms import StandingOfferForm
from core.accounts.roles import Permission
from core.rules.editions import edition
from core.rules.plant import DesignFuel, Fuel
from core.web.access import Request, page
from core.web.form_page import form_page
from providers.register.selectors import declarations_at


@page(Permission.SEE_COMPANY, methods=("GET", "HEAD"))
def standing_offer(request: Request, id: UUID, code: str) -> HttpResponse:
    series, now, [unit] = find_series(id), timezone.now(), own_units(request.user, [code])
    own = services.read_standing_offer(series=series, unit_code=code, actor=request.user, now=now)
    context = {
        "series": series,
        "code": code,
        "own": own,
        "fuel": own and Fuel(own.terms.fuel).label,
        "gates": open_gates(series, unit, own.terms if own else None, now=now),
    }
    return render(request, "auctions/standing/offer.html", context)


@sensitive_post_parameters()
@page(Permission.TRADE)
def edit(request: Request, id: UUID, code: str) -> HttpResponse:
    series, now, [unit] = find_series(id), timezone.now(), own_units(request.user, [code])
    declared = {each.unit.code: each for each in declarations_at(now, unit_ids=[unit.pk]).values()}
    require_declared([code], declared)
    fuels = edition(series.edition_code).fuels[DesignFuel(declared[code].design_fuel)]
    title = _("Standing offer of %s") % code
    own = None
    if request.method != "POST":
        own = services.read_standing_offer(series=series, unit_code=code, actor=request.user, now=now)

    def act(answers: dict[str, Any]) -> HttpResponse | str:
        terms = answers["terms"]
        if "confirmed" not in request.POST:
            context = {
                "title": title,
                "series": series,
                "terms": terms,
                "fuel": Fuel(terms.fuel).label,
                "warnings": services.check_standing_offer(series=series, unit=unit, terms=terms, now=now),
                "typed": [pair for pair in request.POST.items() if pair[0] != "csrfmiddlewaretoken"],
            }
            return render(request, "auctions/standing/check.html", context)
        services.set_standing_offer(
            series=series, unit_code=code, terms=terms, actor=request.user, clock=timezone.now
        )
        messages.success(request, _("The standing offer is set."))
        return reverse("standing-offer", args=[id, code])

    return form_page(
        request, StandingOfferForm, act=act, title=title, submit=_("Continue"), back=series,
        intro=_("Each row is a price step for the same hours of every such day. Rows for the same hour add up, to at most the unit's Pmax of %s MW.") % declared[code].pmax_mw,
        template="auctions/standing/form.html", terms=own and own.terms, fuels=fuels,
    )  # fmt: skip


@page(Permission.TRADE)
def end(request: Request, id: UUID, code: str) -> HttpResponse:
    series, back = find_series(id), reverse("standing-offer", args=[id, code])
    own_units(request.user, [code])

    def act(_answers: object) -> str:
        services.end_standing_offer(series=series, unit_code=code, actor=request.user, clock=timezone.now)
        return back

    return form_page(
        request, act=act, title=_("End the standing offer of %s") % code, submit=_("End the standing offer"), back=back,
        intro=_("Nothing more is sent from it. An offer that it has already sent stays in force until you withdraw it in its auction."),
        done=_("The standing offer is ended."),
    )  # fmt: skip
