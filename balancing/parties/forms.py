"""Fields that several of the market's forms have."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from core.tables import Number, Scaled
from core.web.forms import TextField

parse_sum = Scaled(2, Number(maximum=10**12))


class MonthField(forms.DateField):
    """It gives the month's first day. A browser without a month picker takes 2027-01 or 01.2027 as text."""

    widget = forms.DateInput({"type": "month", "placeholder": "2027-01"}, format="%Y-%m")

    def __init__(self, **options: Any) -> None:
        super().__init__(input_formats=["%Y-%m", "%m.%Y"], **{"label": _("Month"), **options})

    def validate(self, value: Any) -> None:
        super().validate(value)
        if value and not 2000 <= value.year < 2100:
            raise forms.ValidationError(_("Check the year."))


class ReasonForm(forms.Form):
    reason = TextField(label=_("Reason"), max_length=300)
