from django import forms
from django.utils.translation import gettext_lazy as _

from billing.prices.tables import parse_market_price
from core.rules.plant import DesignFuel, Fuel, PlantType
from core.web.figure_forms import TypedFigure


class CalculatorForm(forms.Form):
    design_fuel = forms.ChoiceField(
        label=_("Design fuel"), choices=DesignFuel.choices, initial=DesignFuel.GAS.value
    )
    plant_type = forms.ChoiceField(label=_("Plant type"), choices=PlantType.choices)
    fuel = forms.ChoiceField(label=_("Fuel burned"), choices=Fuel.choices)
    specific_consumption = TypedFigure(label=_("Specific consumption of standard fuel (q), g/kWh"))
    calorific_value = TypedFigure(label=_("Calorific value (K), kcal/m³ or kcal/kg"))
    price = TypedFigure(label=_("Fuel price without VAT (P), UAH/m³ or UAH/kg"))
    gas_price_cap = TypedFigure(label=_("Gas price cap, UAH/m³"), required=False)
    dam_price = TypedFigure(
        parse_market_price,
        label=_("Day-ahead price, UAH/MWh"),
        help_text=_("Your forecast for the decade of delivery."),
    )
