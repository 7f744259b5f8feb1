from rest_framework import serializers

from core.api.fields import Figure, UahField
from core.rules.plant import DesignFuel, Fuel, PlantType
from settlement.overview.calculation_schema import FormulaSerializer


class CostFiguresSerializer(serializers.Serializer):
    design_fuel = serializers.ChoiceField(DesignFuel.choices())
    plant_type = serializers.ChoiceField(PlantType.choices())
    fuel = serializers.ChoiceField(Fuel.choices())
    specific_consumption = Figure()
    calorific_value = Figure()
    price = Figure()
    gas_price_cap = Figure(required=False, help_text="Today's by default.")
    dam_price = UahField(required=False, help_text="The latest decade's by default.")


class CostPriceSerializer(serializers.Serializer):
    cost_price = serializers.CharField(help_text="UAH/MW; it may be negative.")
    highest_paid_price = serializers.CharField(help_text="The highest offer price that is paid in full.")
    formula = FormulaSerializer()
    notes = serializers.ListField(child=serializers.CharField())
