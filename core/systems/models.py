from django.db import models
from django.urls import reverse

from core.db.models import Model


class Switch(Model):
    """The operator's choice for one system. Until it makes one, the reserve is on and the others are off."""

    system = models.CharField(max_length=20, unique=True)
    is_on = models.BooleanField()

    def __str__(self) -> str:
        return self.system

    def get_absolute_url(self) -> str:
        return reverse("systems")
