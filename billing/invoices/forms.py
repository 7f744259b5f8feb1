from django import forms
from django.utils.translation import gettext_lazy as _

from core.web.forms import DayField


class InvoiceForm(forms.Form):
    number = forms.CharField(label=_("Invoice number"), max_length=50)


class TaxInvoiceForm(forms.Form):
    number = forms.CharField(label=_("Tax invoice's registration number"), max_length=50)
    registered_date = DayField(label=_("Registered in the Unified Register on"))


class InvoiceReplacementForm(InvoiceForm):
    reason = forms.CharField(label=_("Reason"), max_length=300)


class TaxInvoiceReplacementForm(TaxInvoiceForm):
    reason = forms.CharField(label=_("Reason"), max_length=300)


class VatAdjustmentForm(TaxInvoiceForm):
    number = forms.CharField(label=_("Adjustment's registration number"), max_length=50)
