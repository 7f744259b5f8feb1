import threading
from datetime import date, timedelta

import pytest
from django.db import connection
from django.utils import timezone
from hypothesis import given
from hypothesis import strategies as st

from billing.acts.models import Act
from billing.payments import services
from billing.rules import debts as ledger
from billing.signatures.models import Signature
from billing.signing import services as acts
from core.audit.models import AuditEntry
from core.deadlines.calendar import set_day
from core.deadlines.sweep import sweep
from core.rules.refusals import Refusal
from core.rules.totals import Totals
from settlement.decades.models import Settlement
from settlement.reports.selectors import provider_money
from tests.settlement.flow import GROSS, NET, THURSDAY, refused, tasks_of, told
from tests.support.auctions import SECOND
from tests.support.cast import kyiv, make_user, pages_as

TEN_MWH = 17_507_52


def due_at(act):
    act.refresh_from_db()
    return act.payment_deadline and act.payment_deadline.due_at


def test_part_payments_add_up_to_the_act_and_no_further(ready):
    ready.bill()
    ready.pay(100_000_00)
    assert (ready.account.stage, ready.account.outstanding) == ("part_paid", GROSS - 100_000_00)
    assert refused(ready.pay, 1).code == "already_recorded"
    assert refused(ready.pay, GROSS - 100_000_00 + 1, "2").code == "above_debt"
    ready.pay(GROSS - 100_000_00, "2")
    assert (ready.account.stage, told(ready.provider.admin, "payment.fully_paid")) == ("paid", 1)
    assert refused(ready.pay, 1, "3").code == "above_debt"


def test_nothing_is_paid_or_due_before_both_signatures_and_both_invoices(ready):
    act = ready.submit()
    assert refused(ready.pay, 1).code == "no_signed_act"
    ready.invoice(ready.sign(act))
    assert (refused(ready.pay, 1).code, due_at(act)) == ("not_invoiced", None)
    assert refused(ready.invoice, act).code == "already_invoiced"


@pytest.mark.parametrize(
    ("steps", "last_day"),
    [
        ({"sign": "01-21", "invoice": "01-25", "register": "01-26"}, "02-01"),
        ({"invoice": "01-21", "register": "01-22", "sign": "01-26"}, "02-02"),
        ({"sign": "01-21", "invoice": "01-22", "register": "02-03"}, "02-10"),
    ],
    ids=["from the invoice", "from the signature", "from a tax invoice registered after the term"],
)
def test_the_term_runs_from_the_later_of_signature_and_invoice(ready, clock, steps, last_day):
    act = ready.submit()
    for step, day in steps.items():
        clock.move_to(kyiv(f"2027-{day} 11:00"))
        getattr(ready, step)(act)
    assert due_at(act) == kyiv(f"2027-{last_day} 00:00") + timedelta(days=1)


@pytest.mark.parametrize(("before", "is_over"), [(SECOND, False), (timedelta(), True)])
def test_what_is_unpaid_is_overdue_from_the_end_of_the_fifth_working_day(ready, clock, before, is_over):
    ready.bill()
    ready.pay(GROSS - 5)
    clock.move_to(kyiv("2027-01-29 00:00") - before)
    sweep(now=timezone.now())
    assert told(ready.settler, "act.payment.overdue") == is_over
    assert provider_money(ready.provider.pk, now=timezone.now()) == (NET, GROSS, GROSS - 5, 5, 5 * is_over, 0)


def test_a_correction_upwards_is_invoiced_and_paid_for_its_difference_alone(ready):
    ready.bill()
    ready.pay(GROSS)
    ready.meter(90, 30)
    assert ready.bill().invoice.gross == TEN_MWH
    assert refused(ready.pay, TEN_MWH + 1, "2").code == "above_debt"
    ready.pay(TEN_MWH, "2")
    assert ready.account.stage == "paid"


def test_a_correction_downwards_lowers_what_is_left_to_pay(ready):
    first = ready.bill()
    ready.meter(70, 30)
    assert refused(ready.invoice, ready.sign()).code == "nothing_to_pay"
    assert "Corrected by act" in pages_as(ready.settler).get(first.get_absolute_url()).text
    assert ready.account.payable == GROSS - TEN_MWH


def test_a_correction_downwards_after_payment_calls_for_a_refund(ready):
    ready.bill()
    ready.pay(GROSS)
    ready.meter(70, 30)
    ready.sign()
    assert (ready.account.stage, ready.account.overpaid) == ("overpaid", TEN_MWH)
    refund = {
        "case": ready.settlement,
        "paid_date": date(2027, 1, 21),
        "reference": "R1",
        **ready.officer,
    }
    assert refused(services.record_refund, amount=TEN_MWH + 1, **refund).code == "above_debt"
    accountant = ready.provider.admin
    services.record_refund(amount=1, **refund | {"reference": "R0"})
    assert (set(tasks_of(accountant)), told(accountant, "payment.overpaid")) == (
        {"settlement.refund", "act.vat_adjustment"},
        1,
    )
    services.record_refund(amount=TEN_MWH - 1, **refund)
    assert (ready.account.stage, list(tasks_of(accountant))) == ("paid", ["act.vat_adjustment"])


def test_the_check_page_shows_a_sum_as_it_was_read(ready):
    ready.bill()
    typed = {"amount": "100000", "paid_date": "2027-01-21", "reference": "1"}
    client = pages_as(ready.settler)
    assert "<dd>100,000.00</dd>" in client.post(ready.url + "payments/", typed).text
    client.post(ready.url + "payments/", typed | {"amount": "100,000.00", "confirmed": "1"})
    assert ready.account.paid == 100_000_00


def test_reversing_a_mistaken_payment_brings_back_the_debt_with_its_term(ready, clock):
    act = ready.bill()
    payment = ready.pay(GROSS)
    clock.shift(timedelta(days=4))
    services.reverse_payment(payment=payment, reason="Another provider's", **ready.officer)
    assert (ready.account.outstanding, due_at(act), act.payment_deadline.is_running) == (
        GROSS,
        kyiv("2027-01-29 00:00"),
        True,
    )
    assert (
        refused(services.reverse_payment, payment=payment, reason="Again", **ready.officer).code
        == "already_reversed"
    )


def test_a_term_that_comes_back_is_not_shortened_by_a_calendar_change(ready, administrator):
    act = ready.bill()
    payment = ready.pay(GROSS)
    set_day(date=date(2027, 1, 23), is_working=True, note="", actor=administrator, now=THURSDAY)
    services.reverse_payment(payment=payment, reason="Another provider's", **ready.officer)
    assert due_at(act) == kyiv("2027-01-29 00:00")


@given(st.lists(st.integers(0, 1000), min_size=1, max_size=6), st.integers(0, 1200))
def test_however_a_decade_is_corrected_its_debts_add_up_to_the_last_act(totals, paid):
    owed = [debt.gross for debt in ledger.debts([Totals(each, 0, each) for each in totals])]
    assert (sum(owed), min(owed) >= 0) == (totals[-1], True)
    assert sum(ledger.unpaid(owed, paid)) == max(totals[-1] - paid, 0)


def at_once(*steps):
    barrier, outcomes = threading.Barrier(len(steps)), []

    def run(step):
        barrier.wait()
        try:
            step()
            outcomes.append("done")
        except Refusal as refusal:
            outcomes.append(refusal.code)
        finally:
            connection.close()

    threads = [threading.Thread(target=run, args=[step]) for step in steps]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    return sorted(outcomes)


@pytest.mark.django_db(transaction=True)
def test_two_people_issuing_signing_or_paying_at_once_give_one_result(ready):
    assert at_once(ready.issue, ready.issue) == ["act_open", "done"]
    act, officers = ready.submit(Act.objects.get()), [ready.settler, make_user("settlement_officer")]

    def signing(officer):
        own, proof = Act.objects.get(), ready.proof(act.issued.pdf, ready.operator_key)
        return lambda: acts.sign_act(act=own, proof=proof, actor=officer, now=THURSDAY)

    assert at_once(*map(signing, officers)) == ["done", "wrong_act_state"]
    assert (
        Signature.objects.filter(by_operator=True).count()
        == AuditEntry.objects.filter(event="act.signed").count()
        == 1
    )
    ready.bill(act)

    def paying(officer):
        order = {"case": Settlement.objects.get(), "amount": GROSS, "paid_date": date(2027, 1, 21)}
        return lambda: services.record_payment(**order, reference=officer.email, actor=officer, now=THURSDAY)

    assert at_once(*map(paying, officers)) == ["above_debt", "done"]
