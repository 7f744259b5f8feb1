"""Bases for every model."""

import uuid

from django.db import models


class Model(models.Model):
    """Ids are random, because a sequence would tell a rival how many have come before."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)

    class Meta:
        abstract = True


class AppendOnly:
    """Marks a legal record. After each migration the database is told to refuse changing or deleting it."""
