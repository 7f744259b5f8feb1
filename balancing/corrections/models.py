from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from balancing.inputs.readiness import Wanted
from balancing.parties.models import Party, Side
from balancing.reports.models import Report
from balancing.rules.escrow import ReportKind
from balancing.rules.months import month_of
from balancing.rules.series import Grade
from billing.cases.models import Entry


class Correction(Entry):
    """Of one month, for all BRPs or all BSPs (annex 10). Its lock guards its stage and remarks."""

    class Ground(models.TextChoices):
        PLANNED = "planned", _("Planned")
        DISPUTE = "dispute", _("A dispute's outcome")
        WARNING = "warning", _("The metering administrator's warning")
        REGULATOR = "regulator", _("The regulator's decision")
        COURT = "court", _("A court's decision")

    class Stage(models.TextChoices):
        PRELIMINARY = "preliminary", _("Making preliminary reports")
        REMARKS = "remarks", _("Open for remarks")
        ANSWERS = "answers", _("Waiting for the answers to remarks")
        RESTING = "resting", _("The reports follow on the next working day")
        CALCULATING = "calculating", _("Waiting for the calculation")
        ISSUING = "issuing", _("Making correction reports")
        ISSUED = "issued", _("Reports issued")
        CANCELLED = "cancelled", _("Cancelled")

    first_date = models.DateField()
    role = models.CharField(max_length=3, choices=Side)
    serial = models.PositiveSmallIntegerField()
    ground = models.CharField(max_length=10, choices=Ground)
    reason = models.CharField(max_length=500, blank=True)
    stage = models.CharField(max_length=12, choices=Stage)
    shares = models.JSONField(default=dict)
    """Of UA-4, by the id of each party that gets a report. The inputs stand still until all have it."""

    class Meta:
        ordering = ["-created_at", "-first_date", "role"]
        constraints = [
            models.UniqueConstraint(fields=["first_date", "role", "serial"], name="one_correction_a_serial")
        ]

    def __str__(self) -> str:
        return f"{self.first_date:%m.%Y} К{self.serial} ({'СВБ' if self.role == Side.BRP else 'ППБ'})"

    def get_absolute_url(self) -> str:
        return reverse("balancing-correction", args=[self.pk])

    @property
    def is_open(self) -> bool:
        return self.stage not in ENDED

    @property
    def wanted(self) -> Wanted:
        return Wanted(month_of(self.first_date).period, Grade.FINAL, with_metering=True)

    def reports(self, kind: ReportKind) -> models.QuerySet[Report]:
        key = {
            "first_date": self.first_date,
            "kind_code": kind,
            "serial": self.serial,
            "party__role": self.role,
        }
        return Report.objects.filter(**key).defer("figures", "lines", "versions")


ENDED = (Correction.Stage.ISSUED, Correction.Stage.CANCELLED)


class Remark(Entry):
    correction = models.ForeignKey(Correction, models.PROTECT, related_name="remarks")
    party = models.ForeignKey(Party, models.PROTECT, related_name="remarks")
    text = models.TextField()
    passed_at = models.DateTimeField(null=True, blank=True)
    """To the metering administrator."""
    answered_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["created_at", "party__provider__name", "text"]

    def __str__(self) -> str:
        return f"{self.party}, {self.correction}"

    def get_absolute_url(self) -> str:
        return self.correction.get_absolute_url()
