from rest_framework import serializers

from core.files.serializers import FileSerializer
from providers.inquiries.models import Inquiry
from providers.register.models import Provider


class InquirySerializer(serializers.ModelSerializer):
    provider_name = serializers.CharField(source="provider.name")
    due_at = serializers.DateTimeField(source="deadline.due_at")
    is_late = serializers.BooleanField()
    documents = FileSerializer(many=True)

    class Meta:
        model = Inquiry
        fields = [
            "id",
            "provider",
            "provider_name",
            "subject",
            "question",
            "asked_at",
            "due_at",
            "answer",
            "documents",
            "answered_at",
            "is_late",
            "withdrawn_at",
        ]
        read_only_fields = fields


class NewInquirySerializer(serializers.Serializer):
    providers = serializers.PrimaryKeyRelatedField(
        queryset=Provider.objects.all(), pk_field=serializers.UUIDField(), many=True, allow_empty=False
    )
    subject = serializers.CharField(max_length=200)
    question = serializers.CharField(max_length=5000)
    last_date = serializers.DateField(required=False, help_text="To give longer than 3 working days.")


class NewInquiriesSerializer(serializers.Serializer):
    results = InquirySerializer(many=True)


class InquiryAnswerSerializer(serializers.Serializer):
    answer = serializers.CharField(max_length=5000)
    documents = serializers.ListField(child=serializers.FileField(allow_empty_file=True), required=False)
