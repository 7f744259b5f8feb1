from django.core.files import File
from rest_framework import serializers

from billing.signatures.models import OutsideCheck, Signature, Verdict
from core.api.fields import DayField
from core.files.serializers import FileSerializer
from core.signatures.checks import rehearse


class ProofSerializer(serializers.Serializer):
    """A signature file as `signature`, or else a paper copy's signer and date."""

    signature = serializers.FileField(required=False)
    signer_name = serializers.CharField(required=False, max_length=200)
    signer_position = serializers.CharField(required=False, max_length=200)
    signed_date = DayField(required=False)
    reference = serializers.CharField(required=False, max_length=100, allow_blank=True)
    scan = serializers.FileField(required=False)

    def validate_signature(self, upload: File) -> File:
        rehearse(upload)
        return upload


class SignatorySerializer(serializers.Serializer):
    name = serializers.CharField()
    position = serializers.CharField()
    organisation = serializers.CharField(required=False)
    edrpou = serializers.CharField(required=False)
    issuer = serializers.CharField(required=False)
    serial_number = serializers.CharField(required=False)
    algorithm = serializers.CharField(required=False)


class NewOutsideCheckSerializer(serializers.Serializer):
    finding = serializers.ChoiceField(["valid", "invalid"])
    note = serializers.CharField(max_length=5000)
    protocol = serializers.FileField(required=False)


class OutsideCheckSerializer(serializers.ModelSerializer):
    protocol = FileSerializer(allow_null=True)

    class Meta:
        model = OutsideCheck
        fields = ["note", "protocol", "created_at"]


class SignatureSerializer(serializers.ModelSerializer):
    document = FileSerializer()
    file = FileSerializer(allow_null=True)
    signers = SignatorySerializer(many=True)
    verdict = serializers.ChoiceField(Verdict.choices)
    outside_check = OutsideCheckSerializer(allow_null=True)
    lacks_authority = serializers.BooleanField(
        help_text="Verified, but not by the company's registered signers."
    )
    reports = serializers.ListField(
        source="report_ids", child=serializers.UUIDField(), help_text="Earliest first."
    )

    class Meta:
        model = Signature
        fields = [
            "id",
            "document",
            "by_operator",
            "is_paper",
            "file",
            "signers",
            "signed_date",
            "reference",
            "verdict",
            "outside_check",
            "lacks_authority",
            "reports",
        ]
