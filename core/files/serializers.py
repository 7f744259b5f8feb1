from django.urls import reverse
from rest_framework import serializers

from core.files.models import StoredFile


class FileSerializer(serializers.ModelSerializer):
    url = serializers.SerializerMethodField()

    class Meta:
        model = StoredFile
        fields = ["id", "name", "size", "sha256", "created_at", "url"]

    def get_url(self, file: StoredFile) -> str:
        return reverse("api-file", args=[file.pk])
