from django.db import models
from django.urls import reverse

from billing.cases.models import Case, Entry
from billing.rules.bank.orders import Order, Transfer
from billing.rules.bank.statement import Party
from core.db.models import Model


class PaymentOrder(Entry):
    """What the bank is asked to pay. It books nothing: the statement does, once the money has moved."""

    serial = models.PositiveIntegerField(unique=True)
    number = models.CharField(max_length=20, unique=True)
    date = models.DateField()
    """On which to pay."""
    funds = models.BigIntegerField(null=True, blank=True)
    """The kopecks that were shared pro rata, if they fell short of the debts."""
    payer_name = models.CharField(max_length=200)
    payer_edrpou = models.CharField(max_length=8)
    payer_iban = models.CharField(max_length=34)
    cancelled_at = models.DateTimeField(null=True, blank=True)
    cancel_reason = models.CharField(max_length=300, blank=True)

    class Meta:
        ordering = ["-serial"]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("payment-order", args=[self.pk])

    @property
    def total(self) -> int:
        return sum(line.amount for line in self.lines.all())

    @property
    def for_bank(self) -> Order:
        return Order(
            id=self.number,
            created_at=self.created_at,
            date=self.date,
            payer=Party(name=self.payer_name, edrpou=self.payer_edrpou, account=self.payer_iban),
            transfers=[line.for_bank for line in self.lines.all()],
        )


class OrderLine(Model):
    order = models.ForeignKey(PaymentOrder, models.PROTECT, related_name="lines")
    position = models.PositiveIntegerField()
    number = models.CharField(max_length=35, unique=True)
    """The end-to-end id."""
    case = models.ForeignKey(Case, models.PROTECT, related_name="order_lines")
    amount = models.BigIntegerField()
    """Kopecks with VAT, from the operator to the company."""
    payee_name = models.CharField(max_length=200)
    payee_edrpou = models.CharField(max_length=10)
    payee_iban = models.CharField(max_length=34)
    purpose = models.CharField(max_length=200)
    payments_before = models.PositiveIntegerField()
    """How many the case had then. Only a later one can be this line's."""
    paid_date = models.DateField(null=True, blank=True)
    """By a statement, as is `returned_date`."""
    returned_date = models.DateField(null=True, blank=True)

    class Meta:
        ordering = ["position"]

    def __str__(self) -> str:
        return self.number

    @property
    def for_bank(self) -> Transfer:
        payee = Party(name=self.payee_name, edrpou=self.payee_edrpou, account=self.payee_iban)
        return Transfer(id=self.number, payee=payee, amount=self.amount, purpose=self.purpose)
