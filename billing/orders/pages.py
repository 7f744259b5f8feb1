from typing import Any
from uuid import UUID

from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.translation import gettext as _

from billing.orders import services
from billing.orders.debts import payables, total
from billing.orders.files import download_order, why_not_to_send
from billing.orders.forms import CancelForm, OrderForm
from billing.orders.models import PaymentOrder
from billing.orders.progress import orders, progress_at, progress_of
from core.accounts.roles import Permission
from core.audit.selectors import timeline
from core.rules.trading_time import kyiv_date
from core.web.access import Request, page
from core.web.form_page import form_page, service_page
from core.web.paging import paginate

READ = ("GET", "HEAD")


@page(Permission.SEE_ALL, methods=READ)
def list_page(request: Request) -> HttpResponse:
    rows = paginate(request, orders())
    return render(request, "billing/orders/list.html", {"page": rows, "rows": progress_of(*rows)})


@page(Permission.SETTLE)
def new_page(request: Request) -> HttpResponse:
    """For the cases that the address names, or else for all that are payable."""
    now, named = timezone.now(), set(request.GET.getlist("case"))
    debts = [debt for debt in payables(now) if not named or str(debt.case.pk) in named]

    def act(data: dict[str, Any]) -> PaymentOrder:
        chosen = {"case_ids": data["cases"], "seals": data["cases"]}
        return services.make_order(
            **chosen, day=data["date"], funds=data["funds"], actor=request.user, now=now
        )

    return form_page(
        request,
        OrderForm,
        act=act,
        title=_("New payment order"),
        submit=_("Make the order"),
        back="payment-order-list",
        done=_("The order is ready. Download it and send it to the bank."),
        template="billing/orders/new.html",
        context={"total": total(debts), "left_out": max(len(named) - len(debts), 0)},
        debts=debts,
        initial={"date": kyiv_date(now)},
    )


@page(Permission.SEE_ALL, methods=READ)
def order_page(request: Request, id: UUID) -> HttpResponse:
    progress = progress_at(id)
    context = {
        "progress": progress,
        "order": progress.order,
        "obstacle": why_not_to_send(progress, timezone.now()),
        "timeline": timeline(progress.order),
    }
    return render(request, "billing/orders/order.html", context)


@page(Permission.SETTLE, methods=READ)
def file_page(request: Request, id: UUID, extension: str) -> FileResponse:
    return download_order(progress_at(id), extension, timezone.now())


@page(Permission.SETTLE)
def cancel_page(request: Request, id: UUID) -> HttpResponse:
    order = get_object_or_404(PaymentOrder, pk=id)
    return service_page(
        request,
        CancelForm,
        services.cancel_order,
        {"order": order},
        title=_("Cancel order %s") % order,
        intro=_(
            "This recalls nothing from the bank. Its unconfirmed debts can then be ordered again, so first make sure that the bank won't pay them."
        ),
        submit=_("Cancel the order"),
        back=order,
        done=_("The order is cancelled."),
    )
