from datetime import datetime

from django.db import models
from django.utils import timezone

from core.db.models import Model
from core.deadlines.term import Term

PROBE = Term("benchmark.probe", "Probe", None, lapses=True)


class Row(Model):
    body = models.JSONField()

    def __str__(self) -> str:
        return str(self.pk)


class Probe(Model):
    lag_seconds = models.FloatField(null=True)

    def __str__(self) -> str:
        return str(self.pk)


@PROBE.on_due
def note_lag(probe: Probe, *, due_at: datetime, now: datetime) -> None:
    probe.lag_seconds = (timezone.now() - due_at).total_seconds()
    probe.save()
