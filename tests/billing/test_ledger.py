from collections import Counter
from contextlib import suppress
from datetime import date, timedelta

import pytest
from django.db import DatabaseError, transaction
from django.db.models import Sum
from django.utils import timezone
from hypothesis import HealthCheck, example, given, settings
from hypothesis import strategies as st

from billing.ledger.models import Posting
from billing.ledger.selectors import owing_on
from billing.payments.models import Payment, Unallocated
from billing.payments.services import record_payment, record_refund, reverse_payment
from billing.payments.unallocated import keep_unallocated
from billing.signing import services as signing
from core.rules.refusals import Refusal
from core.rules.trading_time import kyiv_date
from tests.billing.market_kind import Month
from tests.settlement.flow import GROSS, NET, go, refused
from tests.support.cast import MONDAY

MOVES = ["correct", "pay", "pay", "refund", "reverse", "keep", "allocate"]
HISTORIES = st.lists(
    st.tuples(st.sampled_from(MOVES), st.booleans(), st.integers(1, 1500_00)), min_size=6, max_size=12
)
EVERY_MOVE = [
    (move, is_sale, 300_01 + place)
    for is_sale in (False, True)
    for place, move in enumerate(["keep", "allocate", "pay", "correct", "refund", "reverse"])
]


def books(postings=Posting.objects):
    return {book: total for book, total in postings.values_list("book").annotate(Sum("amount")) if total}


def play(month, move, amount, number):
    """What it does to the operator's bank account."""
    case, outward = month.case, 1 if month.case.operator_pays else -1
    entry = {"paid_date": kyiv_date(timezone.now()), "reference": str(number), **month.officer}
    if move == "correct":
        signing.dispute_act(act=month.send(amount), defects=["Wrong"], **month.accountant)
    elif move == "pay":
        record_payment(case=case, amount=amount, **entry)
        return -outward * amount
    elif move == "refund":
        amount = min(amount, month.account.overpaid)
        record_refund(case=case, amount=amount, **entry)
        return outward * amount
    elif move == "keep":
        keep_unallocated(company=None, amount=-outward * amount, day=entry.pop("paid_date"), **entry)
        return -outward * amount
    elif move == "allocate" and (money := Unallocated.objects.order_by("reference").last()):
        record_payment(case=case, amount=min(amount, abs(money.left)), out_of=money, **entry)
    elif move == "reverse" and (last := Payment.objects.filter(case=case).last()):
        reverse_payment(payment=last, reason="Wrong", **month.officer)
        return 0 if last.out_of else outward * last.amount
    return 0


@settings(max_examples=8, suppress_health_check=list(HealthCheck))
@given(history=HISTORIES)
@example(history=EVERY_MOVE)
def test_the_ledger_balances_and_agrees_with_every_case_and_the_bank(
    market_kind, quick_pdfs, clock, settler, alpha, history
):
    clock.move_to(MONDAY)
    with transaction.atomic():
        months = Month(alpha, settler, date(2026, 11, 1), operator_pays=True), Month(alpha, settler)
        for month in months:
            signing.dispute_act(act=month.send(1000_00), defects=["Wrong"], **month.accountant)
        bank = 0
        for number, (move, is_sale, amount) in enumerate(history, 10):
            clock.shift(timedelta(days=1))
            with suppress(Refusal):
                bank += play(months[is_sale], move, amount, number)
            assert sum(books().values()) == 0
            assert books().get("bank", 0) == bank
        by_entry = Counter()
        for source, day, amount in Posting.objects.values_list("source_id", "date", "amount"):
            by_entry[source, day] += amount
        assert set(by_entry.values()) == {0}
        assert books().get("unallocated", 0) == -sum(each.left for each in Unallocated.objects.all())
        for month, sign in zip(months, (-1, 1), strict=True):
            account = month.account
            assert books(month.case.postings).get("company", 0) == sign * (account.owed.gross - account.paid)
        for day in {*Posting.objects.values_list("date", flat=True)}:
            owing = {
                each.case.pk
                for each in months
                if "company" in books(each.case.postings.filter(date__lte=day))
            }
            assert {row["case"] for row in owing_on(day)} == owing
        transaction.set_rollback(True)


def test_a_reserve_act_is_booked_when_signed_and_a_correction_by_its_difference(ready):
    act = ready.submit()
    assert books() == {}
    ready.sign(act)
    assert books() == {"purchases": NET, "vat": GROSS - NET, "company": -GROSS}
    ready.meter(70, 30)
    ready.sign()
    assert books(Posting.objects.filter(document="correction")) == {
        "purchases": -14589_60,
        "vat": -2917_92,
        "company": 17507_52,
    }
    with pytest.raises(DatabaseError), transaction.atomic():
        Posting.objects.update(amount=0)


def test_a_wrong_entry_is_reversed_on_its_own_date(ready, clock):
    ready.bill()
    wrong = ready.pay(100_00)
    go(clock, "2027-02-03 10:00")
    reverse_payment(payment=wrong, reason="Another act's", **ready.officer)
    assert "bank" not in books(Posting.objects.filter(date__lte=date(2027, 1, 31)))


def test_unallocated_money_is_spent_once_one_way_and_for_its_own_company(
    market_kind, quick_pdfs, clock, settler, alpha, beta
):
    month = Month(alpha, settler)
    month.sign(1000_00)

    def kept(amount, company=alpha):
        return keep_unallocated(
            company=company, amount=amount, day=date(2027, 1, 4), reference="5", **month.officer
        )

    assert refused(month.pay, 1, out_of=kept(500_00, beta)).code == "other_company"
    assert refused(month.pay, 1, out_of=kept(-500_00)).code == "other_direction"
    money = kept(500_00)
    payment = month.pay(300_00, out_of=money)
    assert refused(month.pay, 200_01, out_of=money).code == "above_unallocated"
    reverse_payment(payment=payment, reason="Wrong", **month.officer)
    assert (money.left, month.account.paid) == (500_00, 0)
