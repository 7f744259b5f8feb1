"""The steps that booking a statement and allocating money share. The lock `SEVERAL_CASES` is held."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime

from django.utils.translation import gettext as _

from billing.acts.models import Act
from billing.bank.models import BankEntry, Booking
from billing.bank.proposals import Proposal
from billing.cases.models import Case
from billing.orders.models import OrderLine
from billing.payments.models import Payment, Unallocated
from billing.payments.services import record_payment, record_refund
from billing.payments.unallocated import keep_unallocated
from billing.rules.bank.books import Action, Option, Share
from billing.rules.bank.evidence import carries_out
from billing.rules.bank.statement import Entry
from billing.rules.flow import BINDING
from core.accounts.models import User
from core.cautions import noting
from core.db.locks import locked
from core.rules.refusals import Fault, OutOfOrder, Refusal
from providers.register.models import Provider


@contextmanager
def blamed_on(proposal: Proposal) -> Iterator[None]:
    """A refusal names the entry. Cautions are dropped, since the money has moved already."""
    try:
        with noting():
            yield
    except Refusal as refusal:
        fault = Fault(code=refusal.code, message=refusal.message, clause=refusal.clause, field=proposal.field)
        message = _("Nothing was booked, since one choice can't be carried out.")
        raise OutOfOrder(refusal.code, message, faults=[fault]) from refusal


def keep(
    entry: BankEntry, amount: int, company: Provider | None, *, actor: User, now: datetime
) -> Unallocated:
    reference = " · ".join(filter(None, [entry.reference, entry.name, entry.purpose]))[:300]
    kept = keep_unallocated(
        company=company, amount=amount, day=entry.date, reference=reference, actor=actor, now=now
    )
    Booking.objects.create(entry=entry, kept=kept)
    return kept


def first_payable_date(case_id: str) -> date:
    """Money that moved before its act's date counts as paid on that date."""
    acts = Act.objects.filter(case__pk=case_id, state__in=BINDING).order_by("serial")
    return acts.values_list("issued__date", flat=True).first() or date.min


def pay(
    share: Share, *, day: date, reference: str, out_of: Unallocated | None, actor: User, now: datetime
) -> Payment:
    case = Case.objects.get(pk=share.case)
    service = record_payment if case.outward * share.amount < 0 else record_refund
    return service(
        case=case,
        amount=abs(share.amount),
        paid_date=max(day, first_payable_date(share.case)),
        reference=reference,
        out_of=out_of,
        is_in_statement=True,
        actor=actor,
        now=now,
    )


def link(entry: BankEntry, option: Option) -> None:
    for payment in Payment.objects.filter(pk__in=option.targets):
        locked(payment.case)
        if not payment.stands or Booking.objects.filter(payment=payment).exists():
            raise OutOfOrder("already_linked", _("That payment is reversed, or belongs to another entry."))
        Booking.objects.create(entry=entry, payment=payment)


def confirm_line(proposal: Proposal, option: Option) -> OrderLine | None:
    """The order's line that the entry carries out, unless the person has put the money elsewhere."""
    ordered = proposal.match.ordered
    if not ordered or not (option == proposal.match.proposal or ordered.case in dict(option.shares)):
        others = proposal.match.other_lines
        ordered = next((each for each in others if option.shares == (Share(each.case, each.amount),)), None)
    line = OrderLine.objects.filter(number=ordered.id, paid_date=None).first() if ordered else None
    if not (line := line or _returned_line(proposal.entry, option)):
        return None
    line.paid_date, line.returned_date = proposal.entry.date, None
    line.save()
    return line


def _returned_line(entry: Entry, option: Option) -> OrderLine | None:
    """One that the bank executes again. Only its number tells that from a new payment of the same debt."""
    cases = [share.case for share in option.shares]
    if option.action == Action.LINK:
        cases = [str(each.case_id) for each in Payment.objects.filter(pk__in=option.targets)]
    lines = OrderLine.objects.filter(case__pk__in=cases, amount=-entry.amount, returned_date__lte=entry.date)
    return next((line for line in lines if carries_out(entry, line.number)), None)
