from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from billing.cases.models import Case, Entry
from billing.payments.models import Payment
from core.accounts.models import User
from providers.register.models import Provider


class SetOff(Entry):
    """Two mutual debts that end each other up to one sum, once both parties agree (Civil Code, 601)."""

    class State(models.TextChoices):
        PROPOSED = "proposed", _("Waiting for the other party")
        CONFIRMED = "confirmed", _("Confirmed by both parties")
        DECLINED = "declined", pgettext_lazy("set-off", "Declined")
        WITHDRAWN = "withdrawn", pgettext_lazy("set-off", "Withdrawn")
        REVERSED = "reversed", pgettext_lazy("set-off", "Reversed")

    company = models.ForeignKey(Provider, models.PROTECT, related_name="set_offs")
    serial = models.PositiveIntegerField()
    operators_debt = models.ForeignKey(Case, models.PROTECT, related_name="+")
    companys_debt = models.ForeignKey(Case, models.PROTECT, related_name="+")
    amount = models.BigIntegerField()
    """Kopecks."""
    by_operator = models.BooleanField()
    """Who proposed it."""
    known_doubts = models.JSONField(default=list)
    """The codes of what the proposing officer was warned of."""
    state = models.CharField(max_length=10, choices=State, default=State.PROPOSED)
    answered_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    answered_at = models.DateTimeField(null=True, blank=True)
    reason = models.CharField(max_length=300, blank=True)
    """Why it was declined, withdrawn or reversed."""
    payments = models.ManyToManyField(Payment, related_name="+")

    class Meta:
        ordering = ["-created_at", "-serial"]
        constraints = [models.UniqueConstraint(fields=["company", "serial"], name="one_set_off_a_serial")]

    def __str__(self) -> str:
        return f"№ {self.number}, {self.company.name}"

    def get_absolute_url(self) -> str:
        return reverse("set-off", args=[self.pk])

    @property
    def number(self) -> str:
        return f"{self.company.edrpou}-ЗВ/{self.serial}"

    @property
    def is_open(self) -> bool:
        return self.state == self.State.PROPOSED
