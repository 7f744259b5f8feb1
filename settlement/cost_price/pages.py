from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone

from core.accounts.roles import ANYONE
from core.rules.amounts import uah_text
from core.rules.refusals import Refusal
from core.web.access import Request, page
from core.web.forms import show_refusal
from settlement.cost_price import calculator, forms


@page(ANYONE)
def calculator_page(request: Request) -> HttpResponse:
    """A POST, which keeps a trader's costs out of addresses and logs. A link may preset the fields."""
    now, result = timezone.now(), None
    cap, dam_price = calculator.market_figures(now)
    initial = {"gas_price_cap": cap, "dam_price": dam_price and uah_text(dam_price), **request.GET.dict()}
    form = forms.CalculatorForm(request.POST or None, initial=initial)
    try:
        result = calculator.estimate(**form.cleaned_data, now=now) if form.is_valid() else None
    except Refusal as refusal:
        show_refusal(form, refusal)
    context = {"form": form, "result": result}
    return render(request, "settlement/calculator.html", context, status=400 if form.errors else 200)
