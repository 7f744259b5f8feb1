"""What the Market Rules leave to the operator, as far as we have seen them."""

from dataclasses import dataclass
from datetime import date
from typing import Self

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from billing.cases.models import Entry
from core.db.fields import DecimalText
from core.db.models import AppendOnly, Model
from core.rules.trading_time import LAST_DATE


class TermLengths(Model):
    """Working days. There is one row at most."""

    report_days = models.PositiveSmallIntegerField(_("For the report, after the decade"), default=4)
    objection_days = models.PositiveSmallIntegerField(_("For objections to the report"), default=3)
    answer_days = models.PositiveSmallIntegerField(_("For the answer to an objection"), default=3)
    act_days = models.PositiveSmallIntegerField(_("For the act, once the report stands"), default=2)
    review_days = models.PositiveSmallIntegerField(_("For signing or disputing the act"), default=2)
    payment_days = models.PositiveSmallIntegerField(_("For payment"), default=5)

    def __str__(self) -> str:
        return "monitoring"

    def get_absolute_url(self) -> str:
        return reverse("monitoring-rules")

    @classmethod
    def load(cls) -> Self:
        return cls.objects.first() or cls()


LENGTHS = [field.name for field in TermLengths._meta.fields if field.name.endswith("_days")]


@dataclass(frozen=True)
class SetLength:
    """A term's length as the operator has it now."""

    name: str
    working: bool = True
    clause: None = None

    @property
    def days(self) -> int:
        return getattr(TermLengths.load(), self.name)


class CheckPolicy(AppendOnly, Entry):
    """How manual reserves are checked from a day on. Of two with one date, the later corrects the earlier."""

    first_date = models.DateField()
    serial = models.PositiveIntegerField(unique=True)
    first_after_seconds = models.PositiveIntegerField()
    every_seconds = models.PositiveIntegerField()
    averaging_seconds = models.PositiveIntegerField()
    tolerance_percent = DecimalText()
    """Of the unit's nominal power."""

    class Meta:
        ordering = ["first_date", "serial"]

    def __str__(self) -> str:
        return self.first_date.isoformat()

    def get_absolute_url(self) -> str:
        return reverse("monitoring-rules")

    @classmethod
    def on(cls, day: date) -> Self | None:
        return cls.objects.filter(first_date__lte=day).last()

    @property
    def days(self) -> tuple[date, date]:
        return self.first_date, LAST_DATE
