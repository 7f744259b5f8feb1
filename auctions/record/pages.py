"""What anyone can check: the list of receipts, the opened offers, and the public record."""

from datetime import datetime
from typing import Any
from uuid import UUID

from django import forms
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from auctions.details.selectors import find_auction
from auctions.offers.models import Closing, OfferVersion
from auctions.offers.opening import public_offers
from auctions.offers.selectors import require_public_offers
from auctions.record.jobs import RECEIPT_FILE, RECORD_FILE, check_published, check_uploads, report_of
from auctions.results.view import result_view
from auctions.rules.outcome import Offer
from auctions.web.frame import render_tab
from core.accounts.roles import ANYONE
from core.jobs.models import Job
from core.keys import keyring
from core.rules.plant import Fuel
from core.rules.refusals import OutOfOrder, Refusal
from core.web.access import Request, page
from core.web.form_page import form_page
from core.web.forms import UploadField
from core.web.paging import paginate
from core.web.public_pages import shared_by_visitors, tagged


class VerifyForm(forms.Form):
    record = UploadField(
        RECORD_FILE,
        label=gettext_lazy("Public record"),
        help_text=gettext_lazy("From an auction's results page."),
    )
    receipts = UploadField(RECEIPT_FILE, multiple=True, required=False, label=gettext_lazy("Your receipts"))


def _outline(offer: Offer) -> dict[str, Any]:
    prices = [step.price for step in offer.steps]
    return {
        "bidder": offer.bidder,
        "fuel": Fuel(offer.bidder.fuel).label if offer.steps else "—",
        "volume_mw": sum(step.volume_mw for step in offer.steps),
        "lowest_price": min(prices, default=None),
        "highest_price": max(prices, default=None),
    }


@page(ANYONE)
def opened_offers(request: Request, id: UUID) -> HttpResponse:
    auction = find_auction(request.user, id)
    context: dict[str, Any] = {}
    try:
        require_public_offers(auction, now=timezone.now())
        context["offers"] = [_outline(offer) for offer in public_offers(auction.pk).values()]
    except OutOfOrder as refusal:
        context["why_sealed"] = refusal.headline
    if closing := Closing.objects.filter(auction=auction).first():
        context["page"] = shown = paginate(request, closing.document["receipts"])
        context["receipts"] = [
            {
                **r,
                "kind": OfferVersion.Kind(r["kind"]).label,
                "received_at": datetime.fromisoformat(r["received_at"]),
            }
            for r in shown
        ]
        context["is_listed"] = True
    return render_tab(request, auction, "auctions/record/opened_offers.html", context, tab="opened-offers")


@page(ANYONE)
def opened_offer(request: Request, id: UUID, code: str) -> HttpResponse:
    auction = find_auction(request.user, id)
    require_public_offers(auction, now=timezone.now())
    offer = public_offers(auction.pk).get(code)
    if offer is None:
        raise Http404
    context = {**_outline(offer), "page": paginate(request, offer.steps, size=120)}
    return render_tab(request, auction, "auctions/record/opened_offer.html", context, tab="opened-offers")


@shared_by_visitors
@page(ANYONE)
def verify_auction(request: Request, id: UUID) -> HttpResponse:
    auction = find_auction(request.user, id)
    context: dict[str, Any]
    try:
        view = result_view(auction, reader=None, now=timezone.now(), version=request.GET.get("version"))
        context = {"report": check_published(view), "version": view.result.version}
    except OutOfOrder as refusal:
        context = {"why_unchecked": refusal.headline}
    return tagged(render_tab(request, auction, "auctions/record/checked.html", context, tab="verify"))


@page(ANYONE)
def verify_page(request: Request) -> HttpResponse:
    def act(uploads: dict[str, Any]) -> HttpResponse:
        checked = check_uploads(uploads["record"], uploads["receipts"], now=timezone.now())
        if isinstance(checked, Job):
            return redirect("verify-report", checked.pk)
        return render(request, "auctions/record/report.html", {"report": checked})

    return form_page(
        request, VerifyForm, act=act, title=_("Verify an auction"), submit=_("Verify the record"),
        intro=_("This checks the signatures, digests and times in a public record, clears the offers again, and compares the awards. With your receipts it also shows what became of each submission."),
        template="auctions/record/verify.html", context={"public_keys": keyring().public_keys},
    )  # fmt: skip


@page(ANYONE)
def report_page(request: Request, id: UUID) -> HttpResponse:
    try:
        return render(request, "auctions/record/report.html", {"report": report_of(id)})
    except Refusal as refusal:
        why, status = refusal.headline, refusal.status
    except Http404:
        why, status = _("A report is kept for an hour. Upload the record again."), 404
    return render(request, "auctions/record/report.html", {"why_unchecked": why}, status=status)
