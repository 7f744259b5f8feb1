"""The inputs in force, and the uploads that are their versions."""

from django.db import models
from django.urls import reverse

from balancing.parties.models import Party
from balancing.rules.series import Input
from billing.cases.models import Entry
from core.db.models import AppendOnly, Model
from core.files.models import StoredFile

INPUTS = "balancing inputs"
"""The lock on the inputs and the groups. Whoever makes a report shares it."""


class Upload(Entry):
    """One version of the inputs: the file as it was sent, and what became of each party's rows."""

    class State(models.TextChoices):
        WAITING = "waiting"
        TAKEN = "taken"
        PARTLY_TAKEN = "partly_taken"
        REFUSED = "refused"

    serial = models.PositiveIntegerField(unique=True)
    kind_code = models.CharField(max_length=12)
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    is_certified = models.BooleanField(default=False)
    is_whole_market = models.BooleanField(default=False)
    allows_leaps = models.BooleanField(default=False)
    first_date = models.DateField(null=True, blank=True)
    last_date = models.DateField(null=True, blank=True)
    language = models.CharField(max_length=10)

    state = models.CharField(max_length=12, choices=State, default=State.WAITING)
    attempts = models.PositiveSmallIntegerField(default=0)
    rows = models.PositiveIntegerField(default=0)
    parties_taken = models.PositiveIntegerField(default=0)
    refused = models.JSONField(default=list)
    """Each has a `party`, which is empty for rows that are nobody's, and its `faults`."""
    notes = models.JSONField(default=list)

    class Meta:
        ordering = ["-serial"]

    def __str__(self) -> str:
        return f"№ {self.serial}, {self.file.name}"

    def get_absolute_url(self) -> str:
        return reverse("balancing-upload", args=[self.pk])

    @property
    def kind(self) -> Input:
        return Input(self.kind_code)


class StoredSeries(models.Model):
    """A `Series` in force. A market's month is thousands of these, where hours would be millions of rows."""

    kind_code = models.CharField(max_length=12)
    source = models.CharField(max_length=40)
    """The code of its point, member or unit."""
    first_date = models.DateField()
    figures = models.BinaryField()
    days = models.BinaryField()
    """Two rows: grades and versions."""

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["first_date", "source", "kind_code"], name="one_series_a_month")
        ]

    def __str__(self) -> str:
        return f"{self.kind_code} {self.first_date:%Y-%m}"


class PartyDays(models.Model):
    """A party's `Days` of one month. They follow from the series and the groups, and are kept in step with both."""

    party = models.ForeignKey(Party, models.PROTECT, related_name="+")
    first_date = models.DateField()
    rows = models.BinaryField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["first_date", "party"], name="one_row_of_days_a_month")
        ]

    def __str__(self) -> str:
        return f"{self.first_date:%Y-%m}"


class MonthPrices(AppendOnly, Model):
    """A month's prices after an upload. The latest is in force, and a report names the one that it used."""

    first_date = models.DateField()
    upload = models.ForeignKey(Upload, models.PROTECT, related_name="+")
    hours = models.JSONField()
    """For each hour, IMSP and PDAM in kopecks, or null."""

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["first_date", "upload"], name="one_price_list_an_upload")
        ]

    def __str__(self) -> str:
        return f"{self.first_date:%Y-%m}"
