"""An officer's steps with an auction's details."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from auctions.details import drafts, services
from auctions.details.doubts import new_doubts
from auctions.details.forms import CoalFindingForm, DetailsForm, ReasonForm, RepeatForm
from auctions.details.history import changes_between
from auctions.details.models import Auction
from auctions.details.repeating import repeat_auction, require_need
from auctions.details.selectors import find_auction
from core.accounts.roles import Permission
from core.cautions import Question
from core.rules.trading_time import DAY
from core.web.access import Request, page
from core.web.form_page import form_page

officer_page = page(Permission.RUN_AUCTIONS)


@officer_page
def draft(request: Request) -> HttpResponse:
    def act(details: Any) -> str:
        auction = drafts.draft_auction(details=details, actor=request.user, now=timezone.now())
        return reverse("auction-need", args=[auction.pk])

    return form_page(
        request, DetailsForm, act=act, title=_("New auction"), submit=_("Save and add the need"), back="auction-list",
        intro=_("This makes a draft, which only staff can see."),
    )  # fmt: skip


@officer_page
def edit(request: Request, id: UUID) -> HttpResponse:
    auction = auction_to_change(request, id)

    def act(answers: dict[str, Any]) -> Auction | HttpResponse:
        form = DetailsForm(request.POST, auction=auction)
        form.full_clean()
        details, reason = form.changes(), answers.get("reason", "")
        if needs_check(request, auction):
            return amendment_check_page(request, auction, details, reason=reason)
        save_details(request, auction, details, reason=reason)
        done = _("The amendment is published.") if auction.published_at else _("The draft is saved.")
        messages.success(request, done)
        return auction

    words: dict[str, Any] = {"title": _("Change the draft"), "submit": _("Save")}
    if auction.published_at:
        words = _amendment_words() | {"submit": _("Continue")}
    return form_page(request, DetailsForm, act=act, back=auction, auction=auction, **words)


def _amendment_words() -> dict[str, Any]:
    intro = _(
        "The change is published with its reason. Offers that no longer fit are voided, and their owners told."
    )
    return {"title": _("Amend the details"), "intro": intro, "submit": _("Publish the amendment")}


def auction_to_change(request: Request, auction_id: UUID) -> Auction:
    """A form that is posted too late keeps its input, so then the refusal is left to the service."""
    auction = find_auction(request.user, auction_id)
    if auction.published_at and request.method != "POST":
        services.require_gate_ahead(auction, timezone.now(), auction.edition.clauses.amendment)
    return auction


def needs_check(request: Request, auction: Auction) -> bool:
    return bool(auction.published_at) and "confirmed" not in request.POST


def amendment_check_page(
    request: Request, auction: Auction, details: drafts.Details, *, reason: str
) -> HttpResponse:
    """Shows the changes as the public will see them, with those that follow from the typed ones."""
    amended, now = find_auction(request.user, auction.pk), timezone.now()
    document, _changed = services.apply_amendment(
        amended, details, reason=reason, actor=request.user, now=now
    )
    context = _amendment_words() | {
        "checking": True,
        "back": auction,
        "question": Question(new_doubts(auction, amended, now=now)),
        "auction": auction,
        "reason": reason,
        "changes": changes_between(auction.versions.latest("number").document, document),
        "typed": [(name, values) for name, values in request.POST.lists() if name != "csrfmiddlewaretoken"],
    }
    return render(request, "auctions/details/amendment.html", context)


def save_details(request: Request, auction: Auction, details: drafts.Details, *, reason: str) -> None:
    """As a change to the draft, or as an amendment once it is announced."""
    # A copy, so that a refusal leaves the page's auction as it is stored.
    target = find_auction(request.user, auction.pk)
    if auction.published_at:
        services.amend(auction=target, details=details, reason=reason, actor=request.user, clock=timezone.now)
    else:
        drafts.change_draft(auction=target, details=details, actor=request.user, now=timezone.now())


@officer_page
def publish(request: Request, id: UUID) -> HttpResponse:
    auction = find_auction(request.user, id)

    def act(_answers: object) -> Auction:
        services.announce(auction=auction, actor=request.user, now=timezone.now())
        return auction

    return form_page(
        request, act=act, title=_("Announce the auction"), submit=_("Announce"), back=auction,
        intro=_("Everyone will see these details, and they can then change only with a public reason."),
        done=_("The auction is announced."), template="auctions/details/publish.html", context={"auction": auction},
    )  # fmt: skip


@officer_page
def repeat(request: Request, id: UUID) -> HttpResponse:
    auction = find_auction(request.user, id)
    require_need(auction)

    def act(period: dict[str, Any]) -> Auction:
        return repeat_auction(auction=auction, actor=request.user, now=timezone.now(), **period)

    return form_page(
        request, RepeatForm, act=act, title=_("Repeat “%s”") % auction, submit=_("Make the draft"), back=auction,
        intro=_("The draft gets the same details and need. Its times move by as many days as its first day."),
        done=_("The draft is saved."), initial={"first_date": auction.period[1] + DAY},
    )  # fmt: skip


@officer_page
def cancel(request: Request, id: UUID) -> HttpResponse:
    auction = find_auction(request.user, id)

    def act(answers: dict[str, Any]) -> Auction:
        services.cancel(auction=auction, reason=answers["reason"], actor=request.user, now=timezone.now())
        return auction

    return form_page(
        request, ReasonForm, act=act, title=_("Cancel auction %s") % auction, submit=_("Cancel the auction"),
        intro=_("This can't be undone. Offers that haven't been opened stay sealed."), back=auction, check_first=True,
    )  # fmt: skip


@officer_page
def discard(request: Request, id: UUID) -> HttpResponse:
    auction = find_auction(request.user, id)

    def act(_answers: object) -> str:
        drafts.discard_draft(auction=auction, actor=request.user, now=timezone.now())
        return "auction-list"

    title = _("Discard the draft “%s”") % auction
    return form_page(
        request, act=act, title=title, submit=_("Discard"), back=auction, done=_("The draft is discarded."),
        intro=_("Its details and need are deleted for good."),
    )  # fmt: skip


@officer_page
def admit_coal_unit(request: Request, id: UUID) -> HttpResponse:
    auction = find_auction(request.user, id)

    def act(answers: dict[str, Any]) -> Auction:
        services.find_coal_short(auction=auction, actor=request.user, now=timezone.now(), **answers)
        return auction

    return form_page(
        request, CoalFindingForm, act=act, title=_("Admit a coal unit"), submit=_("Admit the unit"), back=auction,
        intro=_("The finding holds for the auction “%s” alone.") % auction, done=_("The unit is admitted."), check_first=True,
    )  # fmt: skip
