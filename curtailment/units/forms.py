from django import forms
from django.utils.translation import gettext_lazy as _

from core.tables import parse_price
from core.web.figure_forms import TypedFigure
from core.web.forms import DayField, TextField
from curtailment.rules.tables import parse_kw
from curtailment.units.models import PERIODS, Technology
from curtailment.units.selectors import producers


class RatingForm(forms.Form):
    installed = TypedFigure(parse_kw, label=_("Installed power, kW"))
    ramp_kw_per_min = TypedFigure(label=_("Ramp rate, kW a minute"))
    period_minutes = forms.TypedChoiceField(
        label=_("Metering period, minutes"),
        choices=[(each, each) for each in PERIODS],
        coerce=int,
        initial=60,
    )
    references = TextField(
        label=_("Reference inverters or turbines"),
        help_text=_("One name a line. They have meters of their own, and keep running under a command."),
        required=False,
    )
    first_date = DayField(label=_("In force from"), help_text=_("The first day of a month."))

    def clean_references(self) -> list[str]:
        return self.cleaned_data["references"].splitlines()


class TariffForm(forms.Form):
    price = TypedFigure(parse_price, label=_("Tariff without VAT, UAH/MWh"))
    is_auction_price = forms.BooleanField(
        label=_("It is an auction price, not a green tariff"), required=False
    )
    first_date = DayField(label=_("The tariff applies from"))


class UnitFilter(forms.Form):
    text = forms.CharField(label=_("Unit or producer"), required=False)


class AmendmentForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=200)
    technology = forms.ChoiceField(label=_("Technology"), choices=Technology, widget=forms.RadioSelect)
    last_date = DayField(
        label=_("Last day in service"),
        help_text=_("For a unit that is closed or sold. It gets no command after that day."),
        required=False,
    )


class UnitForm(TariffForm, RatingForm):
    provider = forms.ModelChoiceField(producers(), label=_("Green producer"))
    code = forms.CharField(label=_("Code"), max_length=40)
    name = forms.CharField(label=_("Name"), max_length=200)
    technology = forms.ChoiceField(label=_("Technology"), choices=Technology, widget=forms.RadioSelect)

    field_order = [
        "provider",
        "code",
        "name",
        "technology",
        *list(RatingForm.base_fields)[:-1],
        "price",
        "is_auction_price",
    ]
