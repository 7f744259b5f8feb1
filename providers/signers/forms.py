from django import forms
from django.utils.translation import gettext_lazy as _

from core.files.kinds import DOCUMENT
from core.web.forms import DayField, UploadField


class SignerForm(forms.Form):
    name = forms.CharField(label=_("Signer's full name"), max_length=200)
    position = forms.CharField(label=_("Signer's position"), max_length=200)
    rnokpp = forms.CharField(
        label=_("RNOKPP"),
        max_length=20,
        help_text=_("The taxpayer number, as the signer's certificate has it."),
    )
    basis = forms.CharField(
        label=_("Basis of authority"),
        max_length=200,
        help_text=_(
            "The charter and the order of appointment, or a power of attorney, with number and date."
        ),
    )
    proof = UploadField(DOCUMENT, label=_("Proof of the signer's authority"))
    first_date = DayField(label=_("May sign from"))
    last_date = DayField(label=_("Last day of authority"), required=False)


class EndForm(forms.Form):
    last_date = DayField(label=_("Last day of authority"), help_text=_("To end it at once, give yesterday."))
