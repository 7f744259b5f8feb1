from django import forms
from django.utils.translation import gettext_lazy as _

from core.web.forms import TextField


class StandingForm(forms.Form):
    reason = TextField(label=_("Reason"), help_text=_("The provider's people see it. The public doesn't."))
