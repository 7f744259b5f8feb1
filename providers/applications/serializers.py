from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from core.api.errors import FaultSerializer
from core.rules.plant import DesignFuel, PlantType
from providers.applications.models import OPEN, Application, ApplicationVersion
from providers.applications.selectors import dossier_for, doubts, obstacles
from providers.rules.dossier import DocumentKind, Dossier
from providers.serializers import RolesField, TimelineField

_KEPT = "If left out, it stays as it is."


class MarketRolesSerializer(serializers.Serializer):
    roles = RolesField()


class CompanyDetailsSerializer(serializers.Serializer):
    name = serializers.CharField(max_length=200)
    edrpou = serializers.CharField(
        allow_blank=True, help_text="Or a person's 10-digit RNOKPP, for any role but the reserve's."
    )
    vat_number = serializers.CharField(allow_blank=True, default="")
    eic = serializers.CharField(allow_blank=True)
    iban = serializers.CharField(allow_blank=True)
    bank_name = serializers.CharField(max_length=200, allow_blank=True, required=False, help_text=_KEPT)
    address = serializers.CharField(max_length=300, allow_blank=True)


class SignerSerializer(serializers.Serializer):
    name = serializers.CharField(max_length=200, allow_blank=True)
    position = serializers.CharField(max_length=200, allow_blank=True)
    authority = serializers.CharField(
        max_length=200, allow_blank=True, required=False, help_text=f"Such as Статуту. {_KEPT}"
    )


class DeclaredStationSerializer(serializers.Serializer):
    id = serializers.UUIDField(read_only=True)
    name = serializers.CharField(max_length=200)


class DeclaredUnitSerializer(serializers.Serializer):
    code = serializers.CharField(
        help_text="Up to 30 Latin letters, digits and hyphens; unique ignoring case."
    )
    name = serializers.CharField(max_length=200)
    station_id = serializers.UUIDField()
    is_block = serializers.BooleanField(help_text="False for a whole station.")
    eic = serializers.CharField(allow_blank=True, default="")
    pmax_mw = serializers.IntegerField()
    pmin_mw = serializers.IntegerField()
    design_fuel = serializers.ChoiceField(DesignFuel.choices())
    plant_type = serializers.ChoiceField(PlantType.choices())
    has_mixed_fuels = serializers.BooleanField(default=False)
    needs_statement = serializers.BooleanField(
        default=False, help_text="The passport doesn't show that the unit can burn gas or mazut."
    )
    gas_m3_per_mwh = serializers.CharField(allow_blank=True, default="", help_text="K_b, a decimal.")
    coal_kg_per_mwh = serializers.CharField(allow_blank=True, default="", help_text="K_c, a decimal.")
    is_retired = serializers.BooleanField(read_only=True)

    def validate_station_id(self, station_id: object) -> str:
        return str(station_id)


class ApplicationDocumentSerializer(serializers.Serializer):
    id = serializers.UUIDField(read_only=True, help_text="Download it from /api/v1/files/{id}/.")
    name = serializers.CharField(read_only=True)
    sha256 = serializers.CharField(read_only=True)
    kind = serializers.ChoiceField(DocumentKind.choices())
    units = serializers.ListField(
        child=serializers.CharField(),
        required=False,
        help_text="The codes that a passport or statement is for.",
    )
    data_code = serializers.CharField(
        read_only=True, help_text="Of the generated paper that it is, or may be a scan of."
    )
    is_generated = serializers.BooleanField(read_only=True, help_text="It is known to be that paper.")
    file = serializers.FileField(write_only=True, allow_empty_file=True)


class DossierSerializer(serializers.Serializer):
    roles = RolesField()
    company = CompanyDetailsSerializer()
    signer = SignerSerializer()
    stations = DeclaredStationSerializer(many=True)
    units = DeclaredUnitSerializer(many=True)
    documents = ApplicationDocumentSerializer(many=True)


class ApplicationVersionSerializer(serializers.ModelSerializer):
    dossier = DossierSerializer()

    class Meta:
        model = ApplicationVersion
        fields = ["number", "submitted_at", "dossier"]


class ApplicationSummarySerializer(serializers.ModelSerializer):
    provider_name = serializers.CharField(source="provider.name")
    due_at = serializers.DateTimeField(allow_null=True, help_text="The end of the present stage's term.")

    class Meta:
        model = Application
        fields = [
            "id",
            "provider",
            "provider_name",
            "number",
            "purpose",
            "changed_date",
            "is_late",
            "stage",
            "stage_since",
            "due_at",
            "version",
            "remarks",
        ]
        read_only_fields = fields


class ApplicationSerializer(ApplicationSummarySerializer):
    dossier = serializers.SerializerMethodField(
        help_text="The applicant's draft; for staff, the last version."
    )
    obstacles = serializers.SerializerMethodField(help_text="What keeps it from being sent or approved.")
    warnings = serializers.SerializerMethodField()
    timeline = TimelineField()

    class Meta(ApplicationSummarySerializer.Meta):
        fields = [*ApplicationSummarySerializer.Meta.fields, "dossier", "obstacles", "warnings", "timeline"]

    def _dossier(self, application: Application) -> Dossier:
        return dossier_for(self.context["request"].user, application)

    @extend_schema_field(DossierSerializer)
    def get_dossier(self, application: Application) -> Any:
        return DossierSerializer(self._dossier(application)).data

    @extend_schema_field(FaultSerializer(many=True))
    def get_obstacles(self, application: Application) -> Any:
        faults = obstacles(application, self._dossier(application)) if application.stage in OPEN else []
        return [fault.as_json() for fault in faults]

    @extend_schema_field(FaultSerializer(many=True))
    def get_warnings(self, application: Application) -> Any:
        return [fault.as_json() for fault in doubts(application, self._dossier(application))]


class ApplicationStartSerializer(serializers.Serializer):
    company_name = serializers.CharField(
        max_length=200, required=False, help_text="Needed from a person who has no company yet."
    )
    roles = RolesField(
        required=False, help_text="By default those that it has; for a new company, the reserve's."
    )
    changed_date = serializers.DateField(required=False, help_text="For a change; today by default.")


class ApplicationReviewSerializer(serializers.Serializer):
    version = serializers.IntegerField(
        required=False, help_text="Refuse if this isn't the last version sent."
    )


class ApplicationReturnSerializer(ApplicationReviewSerializer):
    remarks = serializers.CharField(max_length=5000)


def _further_number() -> serializers.CharField:
    return serializers.CharField(max_length=40, required=False, help_text="The same, for this role.")


class ApplicationApprovalSerializer(ApplicationReviewSerializer):
    contract_number = serializers.CharField(
        max_length=40,
        required=False,
        help_text="For the first role that it gains; the next free one by default.",
    )
    bsp_contract_number = _further_number()
    brp_contract_number = _further_number()
    green_producer_contract_number = _further_number()
