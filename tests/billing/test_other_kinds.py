"""A kind that the operator sends and the company pays, with nothing of its own but figures and a table of steps."""

from datetime import date, timedelta

import pytest

from billing.acts.issuing import issue_act
from billing.payments.services import record_refund
from billing.signing import services as signing
from core.deadlines.selectors import due_for
from tests.billing.market_kind import Month, on_paper
from tests.settlement.flow import go, refused, told
from tests.support.cast import api_as, kyiv, pages_as

END_OF_TERM = kyiv("2027-01-14")


@pytest.fixture
def month(market_kind, quick_pdfs, clock, settler, alpha):
    return Month(alpha, settler)


def tasks(user):
    return {each.term_code: each.due_at for each in due_for(user)}


def test_the_operator_signs_first_and_the_company_then_owes(month):
    assert refused(issue_act, case=month.case, **month.accountant).status == 403
    act = month.issue(1000_00)
    assert act.issued.number == f"{month.company.edrpou}-261201-НБ/1"
    assert (
        refused(signing.submit_act, act=act, proof=on_paper(), **month.accountant).code == "wrong_act_state"
    )
    signing.sign_act(act=act, proof=on_paper(), **month.officer)
    assert (month.account.stage, tasks(month.company.admin)) == ("sent", {"trial.review": END_OF_TERM})

    signing.submit_act(act=act, proof=on_paper(), **month.accountant)
    assert (month.account.payable, tasks(month.company.admin)) == (1200_00, {"trial.payment": END_OF_TERM})
    month.pay(1200_00)
    assert (month.account.stage, tasks(month.company.admin), tasks(month.settler)) == ("paid", {}, {})


def test_silence_signs_at_the_terms_end_however_late_the_timer_runs(month, clock):
    act = month.send(1000_00)
    go(clock, END_OF_TERM - timedelta(seconds=1))
    assert month.account.stage == "sent"
    clock.move_to(END_OF_TERM)
    assert (
        refused(signing.dispute_act, act=act, defects=["Too much"], **month.accountant).code == "term_ended"
    )
    assert refused(signing.withdraw_act, act=act, **month.officer).code == "term_ended"

    go(clock, "2027-01-15 09:00")
    act.refresh_from_db()
    assert (act.state, act.is_tacit, act.signed_date) == ("signed", True, date(2027, 1, 13))
    assert (act.lacks_signatures, month.account.payable) == ([], 1200_00)
    assert tasks(month.company.admin) == {"trial.payment": kyiv("2027-01-16")}
    assert "its silence stands for its signature" in pages_as(month.settler).get(act.get_absolute_url()).text


def test_a_disputed_act_applies_until_it_is_corrected(month, clock):
    act = month.send(1000_00)
    dispute = api_as(month.company.admin).post(
        f"/api/v1/acts/{act.pk}/dispute/", {"defects": ["Hour 3"]}, format="json"
    )
    assert (dispute.json()["state"], told(month.settler, "act.disputed")) == ("disputed", 1)
    act.refresh_from_db()
    assert "Hour 3" in act.refusal.read().decode()
    go(clock, "2027-01-15 09:00")
    assert (month.account.stage, month.account.overdue) == ("overdue", 1200_00)

    month.pay(1200_00)
    assert month.sign(750_00).issued.difference.gross == -300_00
    assert list(tasks(month.settler)) == ["payment.operator_refund"]
    record_refund(case=month.case, amount=300_00, paid_date=date(2027, 1, 15), reference="9", **month.officer)
    assert (month.account.stage, tasks(month.settler)) == ("paid", {})


def test_signing_after_a_dispute_ends_it_and_books_nothing_twice(month):
    act = month.send(1000_00)
    signing.dispute_act(act=act, defects=["Hour 3"], **month.accountant)
    signing.submit_act(act=act, proof=on_paper(), **month.accountant)
    assert act.state == "signed"
    assert dict(month.case.postings.values_list("book", "amount")) == {
        "company": 1200_00,
        "sales": -1000_00,
        "vat": -200_00,
    }


def test_an_act_that_the_operator_withdraws_is_never_signed_by_silence(month, clock):
    act = month.send(1000_00)
    assert "Dispute the act" in pages_as(month.company.admin).get(act.get_absolute_url()).text
    assert pages_as(month.settler).post(f"/acts/{act.pk}/recall/").status_code == 302
    go(clock, END_OF_TERM)
    assert (month.account.signed, tasks(month.company.admin)) == ([], {})
    assert list(tasks(month.settler)) == ["trial.new_act"]


def test_a_correction_may_turn_a_debit_into_a_credit(month):
    month.sign(1000_00)
    month.sign(-500_00)
    assert (month.account.payable, month.account.overpaid) == (0, 600_00)


def test_a_reserve_act_has_no_dispute_and_no_recall(ready):
    act = ready.submit()
    assert refused(signing.dispute_act, act=act, defects=["No"], **ready.accountant).code == "no_such_step"
    assert api_as(ready.settler).post(f"/api/v1/acts/{act.pk}/recall/").status_code == 409
