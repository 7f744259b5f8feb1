"""Telemetry as it was delivered and as it is kept. The samples are in files, never in rows."""

from datetime import date
from typing import Any

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from billing.cases.models import Entry
from core.accounts.models import Token
from core.db.models import AppendOnly, Model
from core.files.models import StoredFile
from monitoring.days.models import FORMAT
from monitoring.decades.models import Objection
from monitoring.rules.findings import Service, Verdict
from monitoring.units.models import Block, ReserveUnit


class PushToken(Model):
    """It can only add telemetry to one unit, or to the operator's frequency record."""

    token = models.OneToOneField(Token, models.PROTECT, related_name="+")
    """Gives it an owner, a name and a life, and is revoked as any other. Nobody has that one's own secret."""
    digest = models.CharField(max_length=64, unique=True)
    unit = models.ForeignKey(ReserveUnit, models.PROTECT, null=True, blank=True, related_name="+")

    def __str__(self) -> str:
        return self.token.name


class Delivery(Entry):
    """An uploaded file or a pushed batch. Without a unit, it is the operator's frequency."""

    class State(models.TextChoices):
        WAITING = "waiting", _("Being read")
        STORED = "stored", _("Stored")
        HELD = "held", _("Counts only if the objection is upheld")
        REFUSED = "refused", _("Not taken")

    unit = models.ForeignKey(
        ReserveUnit, models.PROTECT, null=True, blank=True, related_name="deliveries", db_index=False
    )
    block = models.ForeignKey(Block, models.PROTECT, null=True, blank=True, related_name="+", db_index=False)
    """None where the unit has one, or sheets name them."""
    first_date = models.DateField()
    last_date = models.DateField()
    replaces = models.BooleanField(default=False)
    objection = models.OneToOneField(
        Objection, models.PROTECT, null=True, blank=True, related_name="delivery"
    )
    push_token = models.ForeignKey(
        PushToken, models.PROTECT, null=True, blank=True, related_name="+", db_index=False
    )
    name = models.CharField(max_length=200)
    size = models.PositiveBigIntegerField()
    sha256 = models.CharField(max_length=64)
    source = models.FileField(max_length=200, blank=True)
    """The file as it came, for as long as it is needed."""
    delete_at = models.DateTimeField(null=True, blank=True, db_index=True)
    """When that file is deleted: a day after its last use, since a backup under way may still want it."""

    state = models.CharField(max_length=8, choices=State, default=State.WAITING)
    place = models.PositiveIntegerField(null=True, blank=True, db_index=True)
    """In the queue, while it waits."""
    attempts = models.PositiveSmallIntegerField(default=0)
    language = models.CharField(max_length=10)
    format = models.PositiveSmallIntegerField(default=FORMAT)
    notes = models.JSONField(default=list)
    """Its warnings, or why it was refused, each a `code` and a `message` in its sender's language."""
    preview = models.JSONField(default=list)
    """Of an objection's: each verdict that it would change, as `date`, `hour`, `service`, `before` and `after`."""

    class Meta:
        indexes = [models.Index(fields=["unit", "created_at"])]

    def __str__(self) -> str:
        return f"{self.unit}: {self.name}" if self.unit else self.name

    def get_absolute_url(self) -> str:
        return reverse("monitoring-delivery", args=[self.pk])

    @property
    def own_file_name(self) -> str:
        return f"telemetry/{self.pk.hex}"

    @property
    def is_on_trial(self) -> bool:
        return self.objection is not None and self.objection.state != Objection.State.UPHELD

    @property
    def colour(self) -> str:
        return {"stored": "yellow" if self.notes else "green", "refused": "red"}.get(self.state, "blue")

    @property
    def changes(self) -> list[dict[str, Any]]:
        readers: dict[str, Any] = {"date": date.fromisoformat, "hour": int, "service": Service}
        return [{key: readers.get(key, Verdict)(value) for key, value in row.items()} for row in self.preview]


class Recording(AppendOnly, Model):
    """One version of a block's day as Parquet. Without a block, it is the operator's frequency.

    A batch a minute would store each day 700 times over, so a version may hold only the seconds that it adds.
    """

    block = models.ForeignKey(Block, models.PROTECT, null=True, blank=True, related_name="+", db_index=False)
    date = models.DateField()
    version = models.PositiveIntegerField()
    delivery = models.ForeignKey(Delivery, models.PROTECT, related_name="recordings")
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    is_whole = models.BooleanField()
    first_at = models.DateTimeField()
    last_at = models.DateTimeField()
    """Of the samples in its file."""
    added = models.PositiveIntegerField()
    replaced = models.PositiveIntegerField()
    """Seconds."""
    coverage = models.JSONField()
    """For each hour, the good frequencies that the day has with this version."""

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["block", "date", "version"], name="one_recording_a_version"),
            models.UniqueConstraint(
                fields=["date", "version"],
                condition=models.Q(block=None),
                name="one_frequency_record_a_version",
            ),
        ]

    def __str__(self) -> str:
        return self.file.name
