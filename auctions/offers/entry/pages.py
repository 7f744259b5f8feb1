"""A company's own offers in an auction: what is in force, the receipts, and taking an offer back."""

from typing import Any
from uuid import UUID

from django.http import FileResponse, Http404, HttpResponse
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from auctions.awards.selectors import outcome_of, published_results
from auctions.details.selectors import find_auction
from auctions.offers.entry import documents
from auctions.offers.entry.desk import desk_for
from auctions.offers.entry.drafts import drafted_units
from auctions.offers.entry.presentation import offer_summary
from auctions.offers.models import OfferVersion
from auctions.offers.reasons import in_readers_language
from auctions.offers.services import own_units, withdraw_offer
from auctions.web.frame import render_tab
from core.accounts.roles import Permission, allows
from core.web.access import Request, page
from core.web.form_page import form_page
from core.web.paging import paginate

member_page = page(Permission.SEE_COMPANY, methods=("GET", "HEAD"))


@member_page
def offer_list(request: Request, id: UUID) -> HttpResponse:
    desk = desk_for(request, id)
    result = published_results(desk.auction).last()
    exclusions = in_readers_language(desk.auction, outcome_of(result).rulings.exclusions) if result else {}
    context = {
        "desk": desk,
        "seats": [(code, seat, exclusions.get(code)) for code, seat in desk.seats.items()],
        "drafted": drafted_units(desk),
        "awaits_opening": desk.auction.is_on_paper and not desk.auction.opened_at,
        "may_edit": desk.takes_drafts and allows(request.user, Permission.TRADE),
        "page": paginate(request, desk.receipts()),
    }
    return render_tab(request, desk.auction, "auctions/offers/list.html", context, tab="offers")


@member_page
def offer_in_force(request: Request, id: UUID, code: str) -> HttpResponse:
    desk = desk_for(request, id)
    offer = desk.in_force(code) if code in desk.seats else None
    if offer is None:
        raise Http404
    context = {"version": offer.version, "offer": offer_summary(offer.fuel, offer.steps)}
    return render_tab(request, desk.auction, "auctions/offers/offer.html", context, tab="offers")


@page(Permission.TRADE)
def withdraw(request: Request, id: UUID, code: str) -> HttpResponse:
    auction = find_auction(request.user, id)
    own_units(request.user, [code])

    def act(_answers: dict[str, Any]) -> OfferVersion:
        return withdraw_offer(auction_id=id, unit_code=code, actor=request.user, clock=timezone.now)

    return form_page(
        request,
        act=act,
        title=_("Withdraw the offer of %(unit)s in auction %(number)s")
        % {"unit": code, "number": auction.number},
        intro=_(
            "The unit will have no offer in this auction, and you get a receipt for that. You can send a new one until the gate closes; in a tie it counts from its own time."
        ),
        submit=_("Withdraw the offer"),
        done=_("The offer of %s is withdrawn.") % code,
        back=reverse("offer-list", args=[id]),
    )


@member_page
def template(request: Request, id: UUID) -> FileResponse:
    return documents.template_file(desk_for(request, id))


@member_page
def receipt_json(request: Request, id: UUID, code: str, serial: int) -> FileResponse:
    return documents.receipt_json(documents.find_receipt(desk_for(request, id), code, serial))


@member_page
def receipt_pdf(request: Request, id: UUID, code: str, serial: int) -> FileResponse:
    desk = desk_for(request, id)
    return documents.receipt_pdf(desk, documents.find_receipt(desk, code, serial))
