from django.db import models
from django.urls import reverse

from core.db.models import Model
from core.deadlines.models import Deadline
from core.files.models import StoredFile
from providers.register.models import Provider


class Inquiry(Model):
    """The operator's request to a provider for information (2.5), and its answer."""

    provider = models.ForeignKey(Provider, models.PROTECT, related_name="inquiries")
    subject = models.CharField(max_length=200)
    question = models.TextField()
    asked_at = models.DateTimeField()
    deadline = models.ForeignKey(Deadline, models.PROTECT, related_name="+")
    answer = models.TextField(blank=True)
    documents = models.ManyToManyField(StoredFile, related_name="+")
    answered_at = models.DateTimeField(null=True, blank=True)
    withdrawn_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-asked_at", "id"]

    def __str__(self) -> str:
        return f"{self.provider.name}: {self.subject}"

    def get_absolute_url(self) -> str:
        return reverse("inquiry", args=[self.pk])

    @property
    def is_open(self) -> bool:
        return not (self.answered_at or self.withdrawn_at)

    @property
    def is_late(self) -> bool:
        return self.answered_at is not None and self.deadline.has_passed(self.answered_at)
