from rest_framework import serializers

from core.api.warnings import Warned
from core.files.serializers import FileSerializer
from core.rules.systems import MarketRole
from providers.register.models import LISTED, Declaration, Extract, Provider
from providers.serializers import RolesField, TimelineField


class RegisteredUnitSerializer(serializers.ModelSerializer):
    code = serializers.CharField(source="unit.code")
    name = serializers.CharField(source="unit.name")
    eic = serializers.CharField(source="unit.eic", allow_blank=True)
    station = serializers.UUIDField(source="unit.station_id")
    station_name = serializers.CharField(source="unit.station.name")
    is_block = serializers.BooleanField(source="unit.is_block")

    class Meta:
        model = Declaration
        fields = [
            "code",
            "name",
            "eic",
            "station",
            "station_name",
            "is_block",
            "design_fuel",
            "plant_type",
            "has_mixed_fuels",
            "pmax_mw",
            "pmin_mw",
            "effective_at",
        ]
        read_only_fields = fields


class DeclarationSerializer(RegisteredUnitSerializer):
    class Meta(RegisteredUnitSerializer.Meta):
        fields = [*RegisteredUnitSerializer.Meta.fields, "gas_m3_per_mwh", "coal_kg_per_mwh", "is_retired"]


class ContractSerializer(serializers.Serializer):
    role = serializers.ChoiceField(MarketRole.choices())
    number = serializers.CharField()
    joined_date = serializers.DateField()


class RegisterEntrySerializer(serializers.ModelSerializer):
    edrpou = serializers.CharField(
        source="public_code", read_only=True, help_text="Empty for a natural person or sole trader."
    )
    contracts = ContractSerializer(
        source="current_contracts", many=True, help_text="One for each market role."
    )
    units = RegisteredUnitSerializer(source="declared_units", many=True)

    class Meta:
        model = Provider
        fields = [
            "id",
            "name",
            "edrpou",
            "eic",
            "standing",
            "registered_at",
            "contract_number",
            "contracts",
            "units",
        ]
        read_only_fields = fields


class ProviderSummarySerializer(RegisterEntrySerializer):
    edrpou = serializers.CharField(read_only=True, help_text="Or a person's 10-digit RNOKPP.")
    units = DeclarationSerializer(source="declared_units", many=True)
    roles = RolesField()
    is_paused = serializers.BooleanField()

    class Meta(RegisterEntrySerializer.Meta):
        fields = [
            *RegisterEntrySerializer.Meta.fields,
            "roles",
            "vat_number",
            "iban",
            "bank_name",
            "address",
            "signer_name",
            "signer_position",
            "signer_authority",
            "is_paused",
        ]


class ProviderSerializer(Warned, ProviderSummarySerializer):
    timeline = TimelineField()

    class Meta(ProviderSummarySerializer.Meta):
        fields = [*ProviderSummarySerializer.Meta.fields, "timeline"]


class StandingChangeSerializer(serializers.Serializer):
    standing = serializers.ChoiceField(LISTED)
    reason = serializers.CharField(max_length=5000)


class ExtractSerializer(serializers.ModelSerializer):
    file = FileSerializer()

    class Meta:
        model = Extract
        fields = ["number", "issued_at", "file"]
