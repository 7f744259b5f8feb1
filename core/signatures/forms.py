from django import forms
from django.utils.translation import gettext_lazy as _

from core.signatures.kinds import CERTIFICATES, REVOCATION_LIST
from core.web.forms import UploadField


class AuthorityForm(forms.Form):
    certificate = UploadField(CERTIFICATES, label=_("Bundle or certificate"))


class ListForm(forms.Form):
    file = UploadField(REVOCATION_LIST, label=_("Revocation list"), help_text=_("Full or delta."))


class OnlinePolicyForm(forms.Form):
    is_on = forms.BooleanField(required=False, label=_("Ask the authorities about each new signature"))
    allows_private_addresses = forms.BooleanField(
        required=False,
        label=_("Allow addresses inside our own network"),
        help_text=_("Only for an authority that runs there."),
    )
