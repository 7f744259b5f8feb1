from typing import Any

from rest_framework import serializers

from core.files.serializers import FileSerializer
from providers.admission.models import GasContract, Pause
from providers.register.models import Unit


class UnitCodeField(serializers.SlugRelatedField):
    def __init__(self, **options: Any) -> None:
        super().__init__(**{"slug_field": "code", "queryset": Unit.objects.all(), **options})

    def to_internal_value(self, data: Any) -> Unit:
        code = serializers.SlugField().run_validation(data)
        return Unit.objects.filter(code__iexact=code).first() or super().to_internal_value(code)


class CrossSectionSerializer(serializers.Serializer):
    id = serializers.UUIDField(read_only=True)
    name = serializers.CharField(max_length=200)
    units = UnitCodeField(many=True, help_text="The codes of the units able to relieve it.")


class PauseSerializer(serializers.ModelSerializer):
    reason = serializers.CharField(max_length=5000, allow_blank=True, default="")

    class Meta:
        model = Pause
        fields = ["reason", "started_at", "ended_at"]
        read_only_fields = ["started_at", "ended_at"]


class NewGasContractSerializer(serializers.Serializer):
    unit = UnitCodeField()
    number = serializers.CharField(max_length=100)
    first_date = serializers.DateField()
    last_date = serializers.DateField()
    volume_m3 = serializers.IntegerField()
    document = serializers.FileField(required=False, allow_empty_file=True)


class GasContractSerializer(serializers.ModelSerializer):
    unit = serializers.CharField(source="unit.code")
    document = FileSerializer(allow_null=True)

    class Meta:
        model = GasContract
        fields = ["id", "unit", "number", "first_date", "last_date", "volume_m3", "document", "created_at"]
