"""An officer's outside checks and typed payments, many in one form."""

from collections.abc import Sequence
from datetime import date, datetime
from typing import NamedTuple
from uuid import UUID

from django.db import transaction

from billing.cases.models import SEVERAL_CASES
from billing.cases.selectors import cases_for
from billing.desk.outcome import Item, Outcome
from billing.payments.services import record_payment, record_refund
from billing.signatures.selectors import signatures
from billing.signing.outside_checks import record_outside_check
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.cautions import caution
from core.db.locks import lock


class Paid(NamedTuple):
    case: UUID
    amount: int
    reference: str
    is_refund: bool = False


@transaction.atomic
def accept_signatures(*, signature_ids: list[UUID], note: str, actor: User, now: datetime) -> Outcome:
    """Finding one invalid has a reason of its own, so that is done on its act's page."""
    require(actor, Permission.SETTLE)
    lock(SEVERAL_CASES)
    outcome = Outcome()
    for signature in outcome.find(signatures(), signature_ids):
        with outcome.attempt(
            Item(signature.pk, f"{signature.case}: {signature}", signature.case.get_absolute_url())
        ):
            record_outside_check(signature=signature, found_valid=True, note=note, actor=actor, now=now)
    return outcome


@transaction.atomic
def record_payments(*, payments: Sequence[Paid], paid_date: date, actor: User, now: datetime) -> Outcome:
    """One transaction, so that a page can ask about all the doubts before anything is saved."""
    require(actor, Permission.SETTLE)
    lock(SEVERAL_CASES)
    outcome = Outcome()
    cases = {case.pk: case for case in outcome.find(cases_for(actor), [each.case for each in payments])}
    for paid in payments:
        if case := cases.get(paid.case):
            with outcome.attempt(Item(case.pk, str(case), case.get_absolute_url())):
                (record_refund if paid.is_refund else record_payment)(
                    case=case,
                    amount=paid.amount,
                    paid_date=paid_date,
                    reference=paid.reference,
                    actor=actor,
                    now=now,
                )
    caution(outcome.warnings)
    return outcome
