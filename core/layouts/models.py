from django.db import models
from django.db.models import Q

from core.accounts.models import Company, User
from core.db.models import Model

LAYOUT_FORMAT = 1


class KnownLayout(Model):
    """How a company's tables with certain headers are read. It holds none of their figures."""

    company = models.ForeignKey(Company, models.CASCADE, null=True, related_name="+")
    """None for the operator."""
    kind = models.CharField(max_length=30)
    fingerprint = models.CharField(max_length=64)
    format = models.PositiveSmallIntegerField(default=LAYOUT_FORMAT)
    columns = models.JSONField(default=dict)
    """{position from 0: a column's name, or "-" for one that isn't read}."""
    counting = models.CharField(max_length=20, blank=True)
    scale = models.CharField(max_length=20, blank=True)
    said_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    said_at = models.DateTimeField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["company", "kind", "fingerprint"], name="one_known_layout"),
            models.UniqueConstraint(
                fields=["kind", "fingerprint"], condition=Q(company=None), name="one_operators_layout"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.kind} {self.fingerprint[:8]}"
