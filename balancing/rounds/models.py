from django.db import models
from django.urls import reverse

from balancing.inputs.readiness import Wanted
from balancing.rules.escrow import ReportKind
from balancing.rules.series import Grade
from balancing.rules.statement import Period
from core.db.models import Model


class Round(Model):
    """A decade or a month that has ended: the subject of the officers' terms for all parties' reports of it."""

    kind_code = models.CharField(max_length=12)
    first_date = models.DateField()
    last_date = models.DateField()
    is_complete = models.BooleanField(default=False, db_index=True)

    class Meta:
        ordering = ["last_date", "-first_date"]
        constraints = [models.UniqueConstraint(fields=["first_date", "kind_code"], name="one_round_a_period")]

    def __str__(self) -> str:
        return f"{self.first_date:%d}–{self.last_date:%d.%m.%Y}"

    def get_absolute_url(self) -> str:
        return reverse("balancing-round", args=[self.pk])

    @property
    def kind(self) -> ReportKind:
        return ReportKind(self.kind_code)

    @property
    def period(self) -> Period:
        return Period(self.first_date, self.last_date)

    @property
    def wanted(self) -> Wanted:
        return Wanted(self.period, Grade.FINAL if self.kind.has_act else Grade.OPERATIONAL)
