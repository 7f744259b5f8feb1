from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from core.db.models import Model
from core.files.models import StoredFile


class PublicationKind(models.TextChoices):
    CONTRACT = "contract", _("Contract")
    APPLICATION_FORM = "application_form", _("Application form")
    DECLARATION_FORM = "declaration_form", _("Declaration form")
    OTHER = "other", _("Other document")


class Publication(Model):
    """The contract or a form, published beside the Register (1.6, 2.1). Earlier ones stay public."""

    kind = models.CharField(max_length=20, choices=PublicationKind)
    title = models.CharField(max_length=200)
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    published_at = models.DateTimeField()
    withdrawn_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-published_at", "title"]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("register")

    @classmethod
    def in_force(cls) -> models.QuerySet["Publication"]:
        return cls.objects.filter(withdrawn_at=None).select_related("file")
