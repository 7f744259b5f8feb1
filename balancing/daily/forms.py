from django import forms
from django.core.validators import EmailValidator
from django.utils.translation import gettext_lazy as _

from balancing.parties.forms import MonthField
from core.web.forms import TextField


class SettingsForm(forms.Form):
    first_date = MonthField(
        label=_("First month that is settled here"),
        help_text=_("Data of earlier days only sizes guarantees."),
    )
    special_iban = forms.CharField(label=_("The operator's special-regime account (IBAN)"), max_length=40)
    checks_guarantees = forms.BooleanField(
        label=_("Check guarantees daily"),
        help_text=_(
            "Switch this on once the guarantees are entered: a BRP without one goes into pre-default."
        ),
        required=False,
    )
    check_time = forms.TimeField(
        label=_("Time of the daily check"),
        initial="09:30",
        widget=forms.TimeInput({"type": "time"}, format="%H:%M"),
    )
    warning_percent = forms.IntegerField(
        label=_("Warn a BRP when it needs this much of its guarantee, %"),
        min_value=1,
        max_value=100,
        initial=80,
    )
    nets_decades = forms.BooleanField(
        label=_("Net a decade's debits against its credits"),
        help_text=_(
            "Our reading of clause 7.3.1 is that a decade requires all its debits. This applies to later reports."
        ),
        required=False,
    )
    bank_emails = TextField(
        label=_("The authorised banks' addresses"),
        help_text=_("One email address a line, for the daily certificate."),
        required=False,
    )
    metering_email = forms.EmailField(label=_("The metering administrator's address"), required=False)

    def clean_bank_emails(self) -> list[str]:
        addresses = self.cleaned_data["bank_emails"].replace(",", " ").split()
        for address in addresses:
            EmailValidator(_("“%(value)s” is not an email address."))(address)
        return addresses
