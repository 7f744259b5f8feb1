"""Describes for the OpenAPI schema what `rules.documents.result_json` writes. Amounts are decimal strings."""

from rest_framework.serializers import BooleanField, CharField, DateField, IntegerField, ListField, Serializer


class FormulaSerializer(Serializer):
    name = CharField()
    clause = CharField()
    symbols = CharField()
    numbers = CharField(allow_blank=True)
    result = CharField()


class DeductionsSerializer(Serializer):
    awarded_value = CharField()
    under_delivery = CharField()
    cost_price = CharField()
    compliance = CharField()
    amount = CharField()


class DayPaySerializer(Serializer):
    date = DateField()
    pay = CharField()


class HourPaySerializer(DayPaySerializer):
    hour = IntegerField()


class LineDaySerializer(DayPaySerializer):
    won_mwh = IntegerField()
    delivered_mwh = CharField()


class LineHourSerializer(HourPaySerializer):
    won_mw = IntegerField()
    metered_mwh = CharField()
    delivered_mwh = CharField()
    price = CharField()


class CalculatedLineSerializer(Serializer):
    unit = CharField()
    fuel = CharField()
    delivered_mwh = CharField()
    compliance = CharField(allow_null=True)
    amount = CharField()
    won_mwh = IntegerField()
    fuel_backed_mwh = CharField(allow_null=True)
    cost_price = CharField(allow_null=True)
    consumption_capped = BooleanField()
    fuel_price_capped = BooleanField()
    deductions = DeductionsSerializer()
    formulas = FormulaSerializer(many=True)
    notes = ListField(child=CharField())
    days = LineDaySerializer(many=True)
    hours = LineHourSerializer(many=True)


class CalculationSerializer(Serializer):
    lines = CalculatedLineSerializer(many=True)
    net = CharField()
    vat = CharField()
    gross = CharField()
    format = CharField()
    notes = ListField(child=CharField())
    deductions = DeductionsSerializer()
    days = DayPaySerializer(many=True)
    hours = HourPaySerializer(many=True)
