from rest_framework import serializers

from core.api.fields import DayField, Figure
from core.api.warnings import ConfirmedSerializer, Questioned, Warned
from core.files.serializers import FileSerializer
from core.rules.plant import Fuel
from settlement.inputs.fuel import Evidence
from settlement.rules.evidence import Topic


def _optional(help_text: str) -> Figure:
    return Figure(required=False, allow_null=True, help_text=help_text)


class FuelUseSerializer(serializers.Serializer):
    quantity = Figure(help_text="V: m³ or kg burned for the service.")
    heat_quantity = _optional("Needed under edition 2023-01.")
    other_quantity = _optional("Needed under edition 2023-01.")
    certified_quantity = _optional("Gas, as the gas network operator certifies it.")


class FuelFiguresSerializer(FuelUseSerializer):
    calorific_value = _optional("K: kcal/m³ or kcal/kg.")
    specific_consumption = _optional("q: g/kWh.")
    price = _optional("P: UAH/m³ or UAH/kg, without VAT.")


class DailyGasSerializer(serializers.Serializer):
    date = DayField()
    quantity = Figure()


class NewFuelReportSerializer(FuelFiguresSerializer, Questioned):
    daily_quantities = DailyGasSerializer(many=True, required=False, help_text="Form 3-ТЕХ, for a block.")


class FuelReportSerializer(Warned, FuelFiguresSerializer):
    daily_quantities = DailyGasSerializer(many=True, source="days")
    confirmed = ConfirmedSerializer(
        source="questions", many=True, help_text="The unusual figures that the sender vouched for."
    )
    created_at = serializers.DateTimeField()


class NewEvidenceSerializer(serializers.Serializer):
    documents = serializers.ListField(child=serializers.FileField())
    topics = serializers.ListField(child=serializers.ChoiceField(Topic.choices()))
    units = serializers.ListField(child=serializers.CharField(max_length=30))
    fuel = serializers.ChoiceField(Fuel.choices())


class EvidenceSerializer(serializers.ModelSerializer):
    file = FileSerializer()
    topics = serializers.ListField(child=serializers.ChoiceField(Topic.choices()))
    units = serializers.ListField(child=serializers.CharField())
    fuel = serializers.ChoiceField(Fuel.choices())

    class Meta:
        model = Evidence
        fields = ["id", "file", "topics", "units", "fuel", "created_at"]
