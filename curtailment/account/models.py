from django.db import models

from billing.cases.models import Entry
from core.db.models import AppendOnly


class Funding(AppendOnly, Entry):
    """Money that the operator gives account A-I out of its transmission tariff (5.10). No company is a party to it."""

    date = models.DateField()
    amount = models.BigIntegerField()
    """Kopecks without VAT. A negative entry takes a wrong one back."""
    reference = models.CharField(max_length=300)

    class Meta:
        ordering = ["-date", "-created_at"]

    def __str__(self) -> str:
        return f"A-I, {self.date:%d.%m.%Y}"
