"""What can be ordered from the bank now. Collecting or paying twice is the fault to fear."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime
from uuid import UUID

from django.urls import reverse
from django.utils.translation import gettext as _

from balancing.escrow.models import Refund, Transfer
from balancing.escrow.positions import load_escrows, waiting_sums
from balancing.escrow.wording import SENT_OR_BINDING
from balancing.orders import events
from balancing.parties.models import Market, Party
from balancing.parties.tasks import keep_while
from balancing.reports.models import Bill
from balancing.rounds.events import TRANSFER
from balancing.rules.escrow import Escrow
from balancing.rules.terms import last_day
from billing.acts.models import Act
from core.db.locks import lock, locked
from core.deadlines import services as deadlines
from core.deadlines.models import Deadline
from core.rules import formats
from core.rules.trading_time import kyiv_date

Purpose = Transfer.Purpose


@dataclass(frozen=True)
class Due:
    party: Party
    purpose: Transfer.Purpose
    amount: int
    day: date
    bill: Bill | None = None
    refund: Refund | None = None
    obstacle: str = ""

    @property
    def key(self) -> str:
        """With its sum, so that a form is taken only as it was shown."""
        subject = self.bill or self.refund
        assert subject
        return f"{self.purpose}:{subject.pk}:{self.amount}"


def due_transfers(now: datetime) -> list[Due]:
    """Those with an `obstacle` can't be ordered yet."""
    return sorted(
        _all_due(now), key=lambda each: (bool(each.obstacle), each.day, each.party.provider.name, each.key)
    )


def _all_due(now: datetime) -> Iterator[Due]:
    open_bills = Bill.objects.filter(square_date=None, case__isnull=False)
    bills = list(open_bills.select_related("party__provider", "transfer_deadline"))
    refunds = list(Refund.objects.filter(ended_at=None).select_related("party__provider", "deadline"))
    ids = {each.party_id for each in bills} | {each.party_id for each in refunds}
    escrows, waiting = load_escrows(ids, now=now), waiting_sums(ids)
    sent = set(
        Act.objects.filter(case__bill__in=open_bills, state__in=SENT_OR_BINDING).values_list(
            "case", flat=True
        )
    )
    for bill in bills:
        escrow = escrows[bill.party_id]
        assert bill.transfer_deadline
        day, obstacle = last_day(bill.transfer_deadline.due_at), ""
        if bill.case_id not in sent:
            obstacle = _("The act isn't sent yet.")
        elif kyiv_date(now) < day:
            obstacle = _("Its day is %s.") % formats.day(day)
        ordered, claimed, credited = (
            waiting[bill.pk, each] for each in (Purpose.COLLECTION, Purpose.GUARANTEE, Purpose.CREDIT)
        )
        owed = sum(each.owed_to_party for each in escrow.bills if each.id == bill.pk)
        sums = {
            Purpose.COLLECTION: escrow.transferable(bill.pk, ordered=ordered, claimed=claimed),
            Purpose.CREDIT: owed - credited,
        }
        yield from (
            Due(bill.party, purpose, amount, day, bill, None, obstacle)
            for purpose, amount in sums.items()
            if amount > 0
        )
    for refund in refunds:
        amount = min(refund.amount, free_to_return(escrows[refund.party_id], waiting))
        yield Due(refund.party, Purpose.REFUND, amount, last_day(refund.deadline.due_at), refund=refund)


def free_to_return(escrow: Escrow, waiting: Counter[tuple[UUID | None, str]]) -> int:
    """A transfer that is with the bank will take its sum, even if its debt has been paid another way since."""
    unneeded = (
        waiting[bill.id, Purpose.COLLECTION] - sum(part.held for part in escrow.parts_of(bill.id))
        for bill in escrow.bills
    )
    return max(escrow.free - sum(max(each, 0) for each in unneeded), 0)


def follow_orders(*, now: datetime) -> None:
    """Keeps the officers' tasks true. Call it before the parties are held."""
    market, today = locked(Market.load()), kyiv_date(now)
    due = [each for each in due_transfers(now) if each.bill]
    asking = {each.bill.transfer_deadline_id for each in due if each.bill}
    running = {
        each.pk: each
        for each in Deadline.objects.filter(term_code=TRANSFER.code, state=Deadline.State.RUNNING)
    }
    for deadline in running.values():
        if deadline.pk not in asking and today >= last_day(deadline.due_at):
            lock(deadline.subject_id)
            deadlines.meet(deadline, now=now)
    late = [
        each
        for each in due
        if each.bill and not each.obstacle and each.bill.transfer_deadline_id not in running
    ]
    keep_while(late, events.LATE_TRANSFERS, market, url=reverse("balancing-orders"), now=now)
