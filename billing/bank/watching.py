"""Keeps payments that are typed in or reversed by hand in step with the statements."""

from collections.abc import Iterator
from datetime import date, datetime, timedelta

from django.db.models import Q
from django.utils.translation import gettext as _

from billing.bank.models import Booking
from billing.bank.moving import keep
from billing.bank.placing import as_in_statement
from billing.cases.models import Case
from billing.payments.models import Payment
from billing.payments.services import AFTER_REVERSAL, DOUBTS_ABOUT_TYPING
from billing.payments.unallocated import unallocated_money
from billing.rules.bank.matching import TYPED_WITHIN_DAYS
from core.accounts.models import User
from core.rules import formats
from core.rules.refusals import Fault


def connect() -> None:
    DOUBTS_ABOUT_TYPING.append(_doubts_about_typing)
    AFTER_REVERSAL.append(_keep_reversed)


def _doubts_about_typing(case: Case, amount: int, day: date) -> Iterator[Fault]:
    """`amount` is signed as a payment's is."""
    near = timedelta(days=TYPED_WITHIN_DAYS)
    alike = case.payments.filter(amount=amount, reversal=None, paid_date__range=(day - near, day + near))
    if shown := alike.filter(Q(booking__isnull=False) | Q(out_of__isnull=False), reverses=None).first():
        message = _("A bank statement has already booked this sum here, on %s.")
        yield Fault(code="already_in_statement", message=message % formats.day(shown.paid_date))
    incoming = -case.outward * amount
    for money in unallocated_money().filter(Q(company=case.provider) | Q(company=None, amount=incoming)):
        if money.left * incoming > 0:
            message = _(
                "%(sum)s UAH of %(day)s is unallocated. If this is that money, allocate it under Bank instead."
            )
            facts = {"sum": formats.uah(abs(money.left)), "day": formats.day(money.date)}
            yield Fault(code="unallocated_money", message=message % facts)


def _keep_reversed(payment: Payment, actor: User, now: datetime) -> None:
    """The money did move, whatever was wrong with the payment, so it waits as unallocated."""
    if booking := Booking.objects.filter(payment=payment).select_related("entry").first():
        company = payment.case.provider
        is_theirs = booking.entry.edrpou == company.edrpou or booking.entry.account == company.iban
        keep(booking.entry, as_in_statement(payment), company if is_theirs else None, actor=actor, now=now)
