from django import forms
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.accounts.roles import Permission
from core.rules.trading_time import kyiv_date
from core.tables import Number, Scaled
from core.web.access import Request, page
from core.web.figure_forms import TypedFigure
from core.web.form_page import service_page
from core.web.forms import DayField
from curtailment.account.selectors import account_on
from curtailment.account.services import fund_account


class DayForm(forms.Form):
    date = DayField(label=gettext_lazy("As of"), required=False)


class FundingForm(forms.Form):
    date = DayField(label=gettext_lazy("Date"))
    amount = TypedFigure(
        Scaled(2, Number(minimum=-(10**12))),
        label=gettext_lazy("Sum, UAH"),
        help_text=gettext_lazy("Without VAT. A negative sum takes a wrong entry back."),
    )
    reference = forms.CharField(label=gettext_lazy("Reason"), max_length=300)


@page(Permission.SEE_ALL)
def account_page(request: Request) -> HttpResponse:
    form = DayForm(request.GET)
    day = (form.is_valid() and form.cleaned_data["date"]) or kyiv_date(timezone.now())
    context = {"form": form, "account": account_on(day)}
    return render(request, "curtailment/account.html", context, status=400 if form.errors else 200)


@page(Permission.SETTLE)
def funding_page(request: Request) -> HttpResponse:
    return service_page(
        request,
        FundingForm,
        fund_account,
        back="curtailment-account",
        title=_("Fund the account"),
        submit=_("Fund the account"),
        check_first=True,
    )
