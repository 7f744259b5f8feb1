from rest_framework import serializers

from core.api.fields import InstantField
from core.files.serializers import FileSerializer
from core.signatures.models import Bundle, CheckReport, KeptList, TrustedAuthority

REPORT = "As `rezerv check-signature` prints it."


class CertificateSerializer(serializers.Serializer):
    certificate = serializers.FileField()


class AuthoritySerializer(serializers.ModelSerializer):
    kind = serializers.CharField(help_text="`authority`, `time_stamps`, `ocsp` or `other`.")

    class Meta:
        model = TrustedAuthority
        fields = ["id", "name", "fingerprint", "expires_at", "kind", "algorithm"]


class BundleEntrySerializer(serializers.Serializer):
    name = serializers.CharField()
    fingerprint = serializers.CharField()
    kind = serializers.CharField()
    algorithm = serializers.CharField()
    expires_at = serializers.CharField()


class BundleSerializer(serializers.ModelSerializer):
    file = FileSerializer()
    added = BundleEntrySerializer(many=True)
    dropped = BundleEntrySerializer(many=True)

    class Meta:
        model = Bundle
        fields = ["number", "file", "size", "added", "dropped"]


class NewRevocationListSerializer(serializers.Serializer):
    file = serializers.FileField()


class RevocationListSerializer(serializers.ModelSerializer):
    state = serializers.CharField(help_text="`waiting`, `verified` or `forged`.")

    class Meta:
        model = KeptList
        fields = ["id", "issuer_name", "is_delta", "issued_at", "next_at", "entries", "state", "address"]


class OnlinePolicySerializer(serializers.Serializer):
    is_on = serializers.BooleanField()
    allows_private_addresses = serializers.BooleanField(default=False)


class SignatureReportSerializer(serializers.ModelSerializer):
    file = FileSerializer()
    document = FileSerializer()
    outcome = serializers.CharField(
        help_text="`valid`, `invalid` or `undecided`, for the party's own signers."
    )
    enquiries = serializers.ListField(child=serializers.DictField(child=serializers.CharField()))
    report = serializers.DictField(source="report.as_json", help_text=REPORT)

    class Meta:
        model = CheckReport
        fields = ["id", "number", "file", "document", "outcome", "enquiries", "report", "created_at"]


class SignatureUploadsSerializer(serializers.Serializer):
    signature = serializers.FileField()
    document = serializers.FileField(required=False)
    trust = serializers.ListField(child=serializers.FileField(), required=False)
    at = InstantField(required=False)
