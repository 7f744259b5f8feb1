from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from auctions.details.models import Auction
from auctions.details.selectors import find_auction
from auctions.shortfall import services
from auctions.shortfall.selectors import shortfall_of
from core.accounts.roles import Permission
from core.web.access import Request, page
from core.web.form_page import form_page
from core.web.forms import InstantField, TextField


class GateForm(forms.Form):
    gate_opens_at = InstantField(
        label=gettext_lazy("The gate opens"),
        required=False,
        help_text=gettext_lazy("At once, if left empty."),
    )
    gate_closes_at = InstantField(
        label=gettext_lazy("The gate closes"),
        help_text=gettext_lazy("The results are due 10 minutes later."),
    )


class LeavingForm(forms.Form):
    reason = TextField(label=gettext_lazy("Reason"), help_text=gettext_lazy("Only staff can read it."))


@page(Permission.RUN_AUCTIONS)
def auction_again(request: Request, id: UUID) -> HttpResponse:
    auction, now = find_auction(request.user, id), timezone.now()
    # A form that is posted too late keeps its input, so then the refusal is left to the service.
    if request.method == "POST":
        shortfall, initial = shortfall_of(auction, now=now), {}
    else:
        shortfall = services.open_shortfall(auction, now=now)
        closes_at = services.usual_gate_closure(shortfall, opens_at=now)
        initial = {"gate_closes_at": closes_at.replace(second=0, microsecond=0)}

    def act(gate: dict[str, Any]) -> Auction:
        announces = "draft" not in request.POST
        rerun = services.auction_again(
            auction=auction, announces=announces, actor=request.user, now=timezone.now(), **gate
        )
        messages.success(request, _("The auction is announced.") if announces else _("The draft is saved."))
        return rerun.auction

    return form_page(
        request, GateForm, act=act, title=_("Auction the shortfall again"), submit=_("Announce"), back=reverse("results", args=[id]),
        template="auctions/shortfall/again.html", context={"shortfall": shortfall, "auction": auction}, initial=initial,
    )  # fmt: skip


@page(Permission.RUN_AUCTIONS)
def leave(request: Request, id: UUID) -> HttpResponse:
    auction, back = find_auction(request.user, id), reverse("results", args=[id])
    if request.method != "POST":
        services.open_shortfall(auction, now=timezone.now())

    def act(answers: dict[str, Any]) -> str:
        services.leave_uncovered(auction=auction, actor=request.user, now=timezone.now(), **answers)
        return back

    return form_page(
        request, LeavingForm, act=act, title=_("Leave the shortfall of %s uncovered") % auction, submit=_("Leave it uncovered"),
        intro=_("This ends the task. You can still auction the shortfall from the results."),
        done=_("The task is closed."), back=back,
    )  # fmt: skip
