from datetime import datetime

from balancing.acts import events
from balancing.acts.kinds import SaleKind
from balancing.acts.selectors import unsent_cases
from balancing.reports.models import Bill
from balancing.rounds.events import SEND_ACTS, SEND_CORRECTION_ACTS
from balancing.standing.following import follow_parties
from billing.acts.events import ACT_SIGNED
from billing.acts.models import Act
from billing.cases.models import Case
from billing.ledger.models import Book
from billing.payments.events import FULLY_PAID, PART_PAID, PAYMENT_REVERSED, REFUNDED
from billing.signing.services import sign_by_silence
from core.audit.services import on_recorded
from core.db.locks import lock
from core.deadlines import services as deadlines
from core.deadlines.models import Deadline

events.REVIEW.on_due(sign_by_silence)
events.CORRECTION_REVIEW.on_due(sign_by_silence)


def follow_sending(deadline: Deadline, *, now: datetime) -> None:
    lock(deadline.subject_id)
    if not unsent_cases().filter(act_deadline=deadline).exists():
        deadlines.meet(deadline, now=now)


def follow_all_sending(*, now: datetime) -> None:
    """For the reports of nothing, whose acts nobody sends."""
    codes = [SEND_ACTS.code, SEND_CORRECTION_ACTS.code]
    for deadline in Deadline.objects.filter(term_code__in=codes, state=Deadline.State.RUNNING):
        follow_sending(deadline, now=now)


@on_recorded(ACT_SIGNED)
def follow_sent_act(act: Act, *, now: datetime) -> None:
    if isinstance(act.case.kind, SaleKind) and act.case.act_deadline:
        follow_sending(act.case.act_deadline, now=now)


@on_recorded(PART_PAID, FULLY_PAID, REFUNDED, PAYMENT_REVERSED)
def follow_other_payment(case: Case, *, now: datetime) -> None:
    """One that `billing` has booked. Our own statements follow their parties themselves."""
    if isinstance(case.kind, SaleKind) and case.payments.latest("number").through != Book.SPECIAL:
        Bill.objects.filter(case=case).update(square_date=None)
        follow_parties([Bill.objects.get(case=case).party_id], now=now)
