from itertools import groupby

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from auctions.details.models import Auction
from auctions.rules.pattern import Moment, Pattern, Rhythm
from core.accounts.models import User
from core.db.models import Model
from core.rules import editions
from providers.admission.models import CrossSection

RHYTHMS = {
    Rhythm.DAY.value: _("An auction for each day"),
    Rhythm.WEEK.value: _("An auction for each week"),
    Rhythm.DECADE.value: _("An auction for each decade"),
    Rhythm.MONTH.value: _("An auction for each month"),
}


class State(models.TextChoices):
    RUNNING = "running", pgettext_lazy("series", "Running")
    PAUSED = "paused", pgettext_lazy("series", "Paused")
    ENDED = "ended", pgettext_lazy("series", "Ended")


class Series(Model):
    """A public pattern of online auctions. Read its times and need through `pattern`."""

    title = models.CharField(max_length=160)
    justification = models.TextField(blank=True)
    notes = models.TextField(blank=True)
    edition_code = models.CharField(max_length=10, default=editions.DEFAULT_EDITION.code)
    cross_section = models.ForeignKey(
        CrossSection, models.PROTECT, null=True, blank=True, related_name="series"
    )

    rhythm = models.CharField(max_length=10, choices=RHYTHMS)
    first_date = models.DateField()
    last_date = models.DateField(null=True, blank=True)
    counts_working_days = models.BooleanField(default=True)
    drafting_days = models.SmallIntegerField()
    drafting_time = models.TimeField()
    opening_days = models.SmallIntegerField()
    opening_time = models.TimeField()
    closing_days = models.SmallIntegerField()
    closing_time = models.TimeField()
    minutes_to_results = models.SmallIntegerField(default=60)
    working_day_mw = models.JSONField()
    day_off_mw = models.JSONField()
    announces_itself = models.BooleanField(default=False)
    publishes_itself = models.BooleanField(default=False)

    author = models.ForeignKey(User, models.PROTECT, related_name="+", db_index=False)
    """Who last saved it: the contact, where the operator's profile names none."""
    accepted_doubts = models.JSONField(default=list)
    """Codes of the cautions that the author saw. Any other keeps an auction from announcing itself."""
    next_date = models.DateField()
    """The first day that no occurrence covers yet. It only moves forward."""
    state = models.CharField(max_length=10, choices=State, default=State.RUNNING)
    created_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("series", args=[self.pk])

    @property
    def peak_need_mw(self) -> int:
        return max(*self.working_day_mw, *self.day_off_mw)

    @property
    def need_lines(self) -> list[tuple[str, int, int]]:
        """Hours in a row that have the same need: their span, and MW on a working day and on a day off."""
        lines, start = [], 0
        for volumes, run in groupby(zip(self.working_day_mw, self.day_off_mw, strict=True)):
            end = start + len(list(run))
            lines.append((f"{start:02d}:00–{end:02d}:00", *volumes))
            start = end
        return lines

    @property
    def pattern(self) -> Pattern:
        return Pattern(
            rhythm=Rhythm(self.rhythm),
            last_date=self.last_date,
            counts_working_days=self.counts_working_days,
            drafting=Moment(self.drafting_days, self.drafting_time),
            opening=Moment(self.opening_days, self.opening_time),
            closing=Moment(self.closing_days, self.closing_time),
            minutes_to_results=self.minutes_to_results,
            working_day_mw=self.working_day_mw,
            day_off_mw=self.day_off_mw,
        )


class Occurrence(Model):
    """One period of a series, once its time has come. It outlives a discarded draft, which isn't made again."""

    series = models.ForeignKey(Series, models.PROTECT, related_name="occurrences", db_index=False)
    first_date = models.DateField()
    last_date = models.DateField()
    auction = models.OneToOneField(Auction, models.SET_NULL, null=True, blank=True, related_name="occurrence")
    has_need = models.BooleanField()
    """False where the pattern bought nothing on these days, so that no auction was drafted."""
    days_off = models.JSONField()
    """Up to its last day, as the calendar had them when it was last looked at."""
    standing_sent_at = models.DateTimeField(null=True, blank=True)
    """Set once the gate has opened, whether or not there were standing offers to send."""

    class Meta:
        ordering = ["first_date"]
        constraints = [
            models.UniqueConstraint(fields=["series", "first_date"], name="one_occurrence_a_period")
        ]

    def __str__(self) -> str:
        return f"{self.series} {self.first_date}"
