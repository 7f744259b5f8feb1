"""What happens between a signed act and its payment. The usual act is signed and invoiced on Thursday the 21st."""

from datetime import date
from decimal import Decimal

import pytest
from django.utils import timezone

from auctions.details.models import Auction
from auctions.revisions.services import confirm_revision
from auctions.rules.steps import HourNeed
from billing.payments.services import record_refund
from billing.signatures.models import Signature
from billing.signatures.services import Proof
from billing.signing.outside_checks import record_outside_check
from billing.signing.services import sign_again
from core.accounts.roles import Role
from tests.appeals.cases import proposed
from tests.settlement.flow import (
    FIRST_TERM,
    GROSS,
    LAST_DAY,
    THURSDAY,
    Flow,
    award,
    correct_results,
    go,
    new_price,
    refused,
    tasks_of,
    told,
)
from tests.support import auctions
from tests.support.cast import api_as, kyiv, make_unit, make_user, pages_as


def money(flow):
    """As the API gives it, without the sums that are 0."""
    answer = api_as(flow.settler).get(flow.api).json()
    names = ("outstanding", "payable", "overdue", "withheld", "overpaid", "expected_refund")
    return {name: int(Decimal(answer[name]) * 100) for name in names if Decimal(answer[name])}


def forfeit(officer, auction=None):
    now = timezone.now()
    changes = {"exclude": ["A1"], "forfeit": ["A1"], "forfeit_ground": "It had no gas"}
    revision = proposed(auction or Auction.objects.get(), officer, now=now, **changes)
    confirm_revision(revision=revision, actor=make_user(Role.AUCTION_OFFICER), now=now)


def refund(flow, amount):
    today = timezone.localdate()
    record_refund(case=flow.settlement, amount=amount, paid_date=today, reference="R", **flow.officer)


def test_from_a_corrections_publication_what_it_would_take_away_is_not_payable(ready, officer, clock):
    ready.bill()
    forfeit(officer)
    assert (money(ready), ready.account.stage, tasks_of(ready.settler)) == (
        {"withheld": GROSS},
        "contested",
        {},
    )
    assert (refused(ready.pay, 1).code, told(ready.settler, "settlement.withheld")) == (
        "correction_pending",
        1,
    )
    assert "183,828.96 UAH of the signed act isn't payable" in pages_as(ready.settler).get(ready.url).text
    go(clock, "2027-02-01 10:00")
    assert (money(ready), told(ready.settler, "act.payment.overdue")) == ({"withheld": GROSS}, 0)


def test_the_operator_sees_what_it_is_owed_takes_the_refund_and_issues_the_correcting_act(
    ready, officer, clock
):
    ready.bill()
    ready.pay(GROSS)
    forfeit(officer)
    assert (money(ready), refused(refund, ready, 1).code) == ({"expected_refund": GROSS}, "above_debt")
    go(clock, "2027-06-01 10:00")
    assert (money(ready), list(tasks_of(ready.settler))) == ({"overpaid": GROSS}, ["settlement.chase"])
    refund(ready, GROSS)
    client = pages_as(ready.settler)
    assert f"{ready.url}correct/" in client.get(ready.url).text
    seen = client.get(f"{ready.url}correct/").context["seen"]
    client.post(f"{ready.url}correct/", {"seen": seen})
    act = ready.account.open_act
    assert (act.issued.difference.gross, told(ready.provider.admin, "act.issued")) == (-GROSS, 1)
    ready.sign(ready.submit(act))
    assert (money(ready), ready.account.stage, tasks_of(ready.settler)) == ({}, "paid", {})
    assert list(tasks_of(ready.provider.admin)) == ["act.vat_adjustment"]


def test_the_first_act_is_the_providers_to_issue(ready):
    assert api_as(ready.settler).post(f"{ready.api}correct/").json()["error"]["code"] == "no_signed_act"


def test_what_a_correction_takes_away_stays_unpayable_while_an_input_is_missing(
    clock, officer, settler, alpha, quick_pdfs
):
    first, second_unit = award(officer, alpha), make_unit(alpha, "A2")
    late = auctions.announced(
        officer, need=[HourNeed(LAST_DAY, 1, 10)], appeals_until=kyiv("2027-01-23"), now=first.appeal_due_at
    )
    auctions.offer(late, alpha, (LAST_DAY, 1, 1000_00, 10), unit=second_unit)
    auctions.publish(late, officer)
    go(clock, THURSDAY)
    flow = Flow(alpha, settler).complete()
    flow.bill()
    forfeit(officer, first)
    go(clock, "2027-01-25 10:00")
    assert (flow.inputs.calculation, money(flow)) == (None, {"withheld": GROSS})
    assert refused(flow.pay, 1).code == "correction_pending"


def test_added_hours_without_inputs_hold_up_nothing_that_was_signed(
    clock, officer, settler, alpha, quick_pdfs
):
    first = award(officer, alpha)
    late = auctions.announced(
        officer, need=[HourNeed(LAST_DAY, 1, 10)], appeals_until=kyiv("2027-01-23"), now=first.appeal_due_at
    )
    auctions.offer(late, alpha, (LAST_DAY, 1, 1000_00, 10))
    auctions.publish(late, officer)
    go(clock, THURSDAY)
    flow = Flow(alpha, settler).complete()
    flow.bill()
    go(clock, "2027-01-25 10:00")
    assert (flow.inputs.calculation, money(flow)) == (None, {"outstanding": GROSS, "payable": GROSS})
    flow.pay(GROSS)


def test_nothing_is_overdue_that_the_operator_is_refused_to_pay(ready, clock):
    """At a day-ahead price of 4,500 the cost price is negative."""
    ready.bill()
    new_price(ready, 4500_00)
    go(clock, "2027-02-01 10:00")
    assert (money(ready), told(ready.settler, "act.payment.overdue")) == ({"withheld": GROSS}, 0)


@pytest.mark.parametrize(("slip", "due_at"), [("price", FIRST_TERM), ("fuel", kyiv("2027-02-03"))])
def test_a_sum_that_comes_back_after_its_term_has_a_working_day_unless_the_slip_was_the_operators(
    ready, clock, slip, due_at
):
    def enter(*, is_wrong):
        if slip == "price":
            new_price(ready, 4500_00 if is_wrong else 3000_00)
        else:
            ready.fuel(price="2" if is_wrong else "12")

    ready.bill()
    enter(is_wrong=True)
    go(clock, "2027-02-01 10:00")
    enter(is_wrong=False)
    assert (ready.account.payable, tasks_of(ready.settler)) == (GROSS, {"act.payment": due_at})


def test_a_sum_that_was_paid_in_time_refunded_and_reinstated_is_not_overdue_after_the_fact(
    ready, officer, clock
):
    ready.bill()
    ready.pay(GROSS)
    correct_results(Auction.objects.get(), officer, clock, A1="No gas")
    refund(ready, GROSS)
    go(clock, "2027-06-01 10:00")
    correct_results(Auction.objects.get(), officer, clock)
    assert (money(ready), tasks_of(ready.settler)) == (
        {"outstanding": GROSS, "payable": GROSS},
        {"act.payment": kyiv("2027-06-05")},
    )


def test_a_providers_unsigned_figures_cannot_cancel_a_refund(ready):
    """At 3,400 the cost price is 400 lower for 105 MWh, and dearer gas would more than make up for it."""
    ready.bill()
    ready.pay(GROSS)
    new_price(ready, 3400_00)
    ready.fuel(price="13.5")
    assert money(ready) == {"overpaid": 50_400_00}
    ready.sign()
    assert ready.account.overpaid == 0


def test_withholding_for_a_moment_does_not_move_the_term_or_erase_a_delay(ready, clock):
    ready.bill()
    for now, overdue in (("2027-01-22 10:00", 0), ("2027-02-01 10:00", GROSS)):
        go(clock, now)
        new_price(ready, 4500_00)
        new_price(ready, 3000_00)
        assert (tasks_of(ready.settler), ready.account.overdue) == ({"act.payment": FIRST_TERM}, overdue)


def test_an_act_is_not_payable_while_the_operators_signature_is_found_invalid(ready, clock):
    paper = {"signer_name": "The Chair", "signer_position": "Chair", "signed_date": date(2027, 1, 21)}
    act = ready.submit()
    ready.bill(ready.sign(act, Proof(**paper)))
    record_outside_check(
        signature=Signature.objects.get(by_operator=True), found_valid=False, note="Not sent", **ready.officer
    )
    assert (money(ready), ready.account.stage) == ({"outstanding": GROSS}, "signature")
    assert (refused(ready.pay, 1).code, list(tasks_of(ready.settler))) == (
        "signature_rejected",
        ["act.operator_signature"],
    )
    assert refused(sign_again, act=act, proof=Proof(**paper), **ready.accountant).code == "already_signed"
    client = pages_as(ready.settler)
    assert "sign-again" in client.get(act.get_absolute_url()).text
    go(clock, "2027-01-25 10:00")
    sign_again(act=act, proof=ready.proof(act.issued.pdf, ready.operator_key), **ready.officer)
    assert (money(ready), tasks_of(ready.settler)) == (
        {"outstanding": GROSS, "payable": GROSS},
        {"act.payment": FIRST_TERM},
    )
