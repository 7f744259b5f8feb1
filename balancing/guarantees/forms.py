from django import forms
from django.utils.translation import gettext_lazy as _

from balancing.guarantees.models import Instrument
from balancing.parties.forms import parse_sum
from core.tables import Number, Scaled
from core.web.figure_forms import TypedFigure
from core.web.forms import DayField


class InstrumentForm(forms.Form):
    form = forms.ChoiceField(
        label=_("Kind"), choices=Instrument.Form, widget=forms.RadioSelect, initial="bank"
    )
    issuer = forms.CharField(label=_("Bank"), max_length=200)
    number = forms.CharField(label=_("Number"), max_length=50)
    amount = TypedFigure(parse_sum, label=_("Sum, UAH"))
    first_date = DayField(label=_("First day"))
    last_date = DayField(label=_("Last day"), required=False)


class DayForm(forms.Form):
    day = DayField(label=_("Trading day"), required=False)


class WhatIfForm(DayForm):
    sale = TypedFigure(
        Scaled(6, Number(minimum=-(10**7), maximum=10**7)),
        label=_("If I sell on the day-ahead market, MWh"),
        required=False,
    )
    added = TypedFigure(parse_sum, label=_("If I add to the guarantee, UAH"), required=False)
