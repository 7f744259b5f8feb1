from django import forms
from django.utils.translation import gettext_lazy as _

from core.web.forms import TextField


class ChaseForm(forms.Form):
    message = TextField(label=_("Message to the provider"))


class KeepingForm(forms.Form):
    reason = TextField(label=_("Reason"))
