from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _

from billing.cases.selectors import case_for
from billing.payments import forms, services
from billing.payments.account import Account
from billing.payments.models import Payment
from core.accounts.roles import Permission
from core.rules import formats
from core.rules.trading_time import kyiv_date
from core.web.access import Request, page
from core.web.form_page import service_page


@page(Permission.SETTLE)
def payment_page(request: Request, id: UUID, is_refund: bool = False) -> HttpResponse:
    case, now = case_for(request.user, id), timezone.now()
    account = Account.load(case, now)
    title = _("Record a refund") if is_refund else _("Record a payment")
    return service_page(
        request,
        forms.PaymentForm,
        services.record_refund if is_refund else services.record_payment,
        {"case": case},
        title=title,
        intro=str(case),
        submit=title,
        back=case,
        check_first=True,
        done=_("The refund is recorded.") if is_refund else _("The payment is recorded."),
        initial={
            "amount": formats.uah(account.overpaid if is_refund else account.payable),
            "paid_date": kyiv_date(now),
        },
    )


@page(Permission.SETTLE)
def reversal_page(request: Request, id: UUID) -> HttpResponse:
    payment = get_object_or_404(Payment, pk=id)
    return service_page(
        request,
        forms.ReversalForm,
        services.reverse_payment,
        {"payment": payment},
        title=_("Reverse the entry of %s UAH") % formats.uah(payment.amount),
        intro=_("For an entry made by mistake. Both it and its reversal stay on record."),
        submit=_("Reverse"),
        back=payment.case,
    )
