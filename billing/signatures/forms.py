from django import forms
from django.utils.translation import gettext_lazy as _

from core.files.kinds import DOCUMENT
from core.signatures.kinds import SIGNATURE
from core.web.forms import DayField, TextField, UploadField


class SignerForm(forms.Form):
    signer_name = forms.CharField(label=_("Signer's full name"), max_length=200)
    signer_position = forms.CharField(label=_("Signer's position"), max_length=200)


class ElectronicForm(forms.Form):
    signature = UploadField(
        SIGNATURE, label=_("Signature file"), help_text=_("Detached, or with the document inside.")
    )


class PaperForm(SignerForm):
    signed_date = DayField(label=_("Signed and sent on"))
    reference = forms.CharField(label=_("Registered letter's number"), max_length=100, required=False)
    scan = UploadField(DOCUMENT, label=_("Scan"), required=False)


class OutsideCheckForm(forms.Form):
    found_valid = forms.TypedChoiceField(
        label=_("What the check found"),
        choices=[
            ("yes", _("It is valid, on this very document, and its signer had authority")),
            ("no", _("It is not valid")),
        ],
        coerce=lambda answer: answer == "yes",
        widget=forms.RadioSelect,
    )
    note = TextField(
        label=_("How it was checked"),
        help_text=_("The service that you checked it with, or when the paper original arrived."),
    )
    protocol = UploadField(DOCUMENT, label=_("Protocol of the check, or proof of authority"), required=False)
