from django import forms
from django.utils.translation import gettext_lazy as _

from core.rules import formats
from core.tables import PRICE_UNITS, Number, Scaled
from core.web.figure_forms import TypedFigure
from core.web.forms import DayField


class PaymentForm(forms.Form):
    amount = TypedFigure(Scaled(2, Number(units=PRICE_UNITS)), label=_("Amount with VAT, UAH"))
    paid_date = DayField(label=_("Paid on"))
    reference = forms.CharField(label=_("Payment order's number"), max_length=100)

    def clean_amount(self) -> int:
        """The check page shows the sum as it was read, with its thousands apart."""
        kopecks = self.cleaned_data["amount"]
        self.data = self.data.copy()  # type: ignore[attr-defined]
        self.data["amount"] = formats.uah(kopecks)
        return kopecks


class ReversalForm(forms.Form):
    reason = forms.CharField(label=_("Reason"), max_length=300)
