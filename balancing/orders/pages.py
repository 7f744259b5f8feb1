from typing import Any
from uuid import UUID

from django import forms
from django.db.models import Count, Sum
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from balancing.escrow.models import IS_WAITING, Order, Transfer
from balancing.escrow.positions import load_escrows, waiting_sums
from balancing.orders import services
from balancing.orders.due import due_transfers, free_to_return
from balancing.orders.files import download_order, why_not_to_send
from balancing.parties.forms import ReasonForm, parse_sum
from balancing.parties.selectors import party_for
from core.accounts.roles import Permission
from core.rules import formats
from core.web.access import Request, page
from core.web.figure_forms import TypedFigure
from core.web.form_page import Outcome, form_page, service_page
from core.web.paging import paginate


class RefundForm(forms.Form):
    amount = TypedFigure(parse_sum, label=gettext_lazy("Sum, UAH"))


@page(Permission.SEE_ALL)
def list_page(request: Request) -> HttpResponse:
    due = due_transfers(timezone.now())
    orders = Order.objects.annotate(lines=Count("transfers"), total=Sum("transfers__amount")).order_by(
        "-serial"
    )
    context = {
        "ready": [each for each in due if not each.obstacle],
        "later": (later := [each for each in due if each.obstacle])[:50],
        "more": len(later[50:]),
        "page": paginate(request, orders, size=20),
        "waiting": set(Transfer.objects.filter(IS_WAITING).values_list("order", flat=True)),
    }
    return render(request, "balancing/orders.html", context)


@page(Permission.SETTLE)
def new_page(request: Request) -> HttpResponse:
    def act(_data: dict[str, Any]) -> Outcome:
        keys = request.POST.getlist("keys")
        return services.make_order(keys=keys, actor=request.user, now=timezone.now()) or "balancing-orders"

    due = [each for each in due_transfers(timezone.now()) if not each.obstacle]
    title = _("Make the order")
    return form_page(
        request,
        act=act,
        title=title,
        submit=title,
        back="balancing-orders",
        template="balancing/order_form.html",
        context={"due": due},
    )


@page(Permission.SEE_ALL)
def order_page(request: Request, id: UUID) -> HttpResponse:
    order = get_object_or_404(Order, pk=id)
    context = {
        "order": order,
        "page": paginate(request, order.transfers.select_related("party__provider", "bill"), size=100),
        "total": order.transfers.aggregate(all=Sum("amount"))["all"],
        "is_open": order.transfers.filter(IS_WAITING).exists(),
        "refusal": why_not_to_send(order, timezone.now()),
    }
    return render(request, "balancing/order.html", context)


@page(Permission.SETTLE)
def file_page(request: Request, id: UUID, extension: str) -> FileResponse:
    return download_order(get_object_or_404(Order, pk=id), extension, timezone.now())


def _cancel_page(request: Request, what: Order | Transfer, transfers: list[Transfer]) -> HttpResponse:
    return service_page(
        request,
        ReasonForm,
        services.cancel_transfers,
        {"transfers": transfers},
        back=what,
        title=_("Cancel %s") % what,
        submit=_("Cancel %s") % what,
        intro=_(
            "This recalls nothing: stop it at the bank first. If a statement still shows it, it counts as paid."
        ),
    )


@page(Permission.SETTLE)
def cancel_order_page(request: Request, id: UUID) -> HttpResponse:
    order = get_object_or_404(Order, pk=id)
    return _cancel_page(request, order, list(order.transfers.all()))


@page(Permission.SETTLE)
def cancel_transfer_page(request: Request, id: UUID) -> HttpResponse:
    transfer = get_object_or_404(Transfer, pk=id)
    return _cancel_page(request, transfer, [transfer])


@page(Permission.ACCOUNT)
def refund_page(request: Request, id: UUID) -> HttpResponse:
    party = party_for(request.user, id)
    free = free_to_return(load_escrows([party.pk], now=timezone.now())[party.pk], waiting_sums([party.pk]))
    return service_page(
        request,
        RefundForm,
        services.request_refund,
        {"party": party},
        back=party,
        title=_("Ask for free funds back"),
        submit=_("Send"),
        intro=_(
            "%(sum)s UAH is free. What you ask for goes to %(account)s within 2 working days, as far as it is still free then."
        )
        % {"sum": formats.uah(free), "account": party.provider.iban},
        done=_("The request is sent."),
    )
