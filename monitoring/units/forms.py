from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from core.tables import Scaled
from core.web.figure_forms import TypedFigure
from core.web.forms import DayField, InstantField
from monitoring.rules.tables import parse_power
from monitoring.units.models import Rating, ReserveUnit
from monitoring.units.selectors import service_providers


class RatingForm(forms.Form):
    block = forms.CharField(
        label=_("Block's code"),
        help_text=_("In a workbook of telemetry, it names the block's sheet."),
        max_length=30,
    )
    first_date = DayField(label=_("In force from"))
    duty = forms.ChoiceField(
        label=_("Role of the block"), choices=Rating.Duty, widget=forms.RadioSelect, initial="fcr"
    )
    nominal = TypedFigure(parse_power, label=_("Nominal power, MW"))
    droop = TypedFigure(label=_("Droop, per cent"))
    dead_band = TypedFigure(
        Scaled(6), label=_("Dead band, Hz"), help_text=_("Empty for 0.01."), required=False
    )
    step = forms.IntegerField(
        label=_("Telemetry step, s"), help_text=_("Each sample holds this long, up to 10."), initial=1
    )


class UnitForm(RatingForm):
    provider = forms.ModelChoiceField(service_providers(), label=_("Provider"))
    code = forms.CharField(label=_("Code"), max_length=40)
    name = forms.CharField(label=_("Name"), max_length=200)

    field_order = ["provider", "code", "name"]


def block_choices(unit: ReserveUnit, empty: Any) -> list[tuple[str, Any]]:
    return [("", empty), *((block.code, block.code) for block in unit.blocks.all())]


class OrderForm(forms.Form):
    reference = forms.CharField(label=_("Number of the order"), max_length=200)
    block = forms.ChoiceField(label=_("Block"), required=False)
    dead_band = TypedFigure(
        Scaled(6), label=_("Dead band, Hz"), help_text=_("Empty to lift earlier orders."), required=False
    )
    starts_at = InstantField(label=_("Start time"))
    ends_at = InstantField(label=_("End time"), help_text=_("Empty until further notice."), required=False)

    def __init__(self, *args: Any, unit: ReserveUnit, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["block"].choices = block_choices(unit, _("All blocks"))  # type: ignore[attr-defined]
