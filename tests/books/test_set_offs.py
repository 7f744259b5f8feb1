from datetime import date

from django.db.models import Sum

from billing.ledger.models import Posting
from billing.orders.services import make_order
from billing.payments.services import reverse_payment
from billing.payments.unallocated import keep_unallocated
from billing.setoffs.models import SetOff
from billing.setoffs.services import confirm_set_off, decline_set_off, propose_set_off, reverse_set_off
from core.deadlines.selectors import due_for
from tests.billing.market_kind import Month
from tests.settlement.flow import GROSS, new_price, refused, told
from tests.support.cast import api_as, pages_as


def debts(billed, month):
    return {"operators_debt": billed.settlement, "companys_debt": month.case}


def is_asked(user):
    return any(each.term_code.startswith("set_off") for each in due_for(user))


def test_a_set_off_is_booked_only_when_the_other_party_confirms(billed, month, beta):
    ours, theirs = api_as(billed.settler), api_as(billed.provider.admin)
    made = ours.post(
        "/api/v1/set-offs/", {name: case.pk for name, case in debts(billed, month).items()}
    ).json()
    confirm = f"/api/v1/set-offs/{made['id']}/confirm/"
    assert (made["amount"], billed.account.paid, is_asked(billed.provider.admin)) == ("1200.00", 0, True)
    assert ours.post(confirm).json()["error"]["code"] == "own_proposal"
    assert api_as(beta.admin).post(confirm).status_code == 404

    assert theirs.post(confirm).json()["state"] == "confirmed"
    assert (billed.account.outstanding, month.account.stage) == (GROSS - 1200_00, "paid")
    assert {each.created_by for each in SetOff.objects.get().payments.all()} == {billed.settler}
    assert Posting.objects.filter(book="set_off").aggregate(sum=Sum("amount")) == {"sum": 0}
    assert (is_asked(billed.provider.admin), told(billed.settler, "set_off.confirmed")) == (False, 1)
    assert theirs.post(confirm).json()["error"]["code"] == "already_answered"


def test_an_overpaid_decade_is_set_against_a_later_debt_through_pages(billed, market_kind, quick_pdfs):
    billed.pay(GROSS)
    new_price(billed, 3100_00)
    later = Month(billed.provider, billed.settler, operator_pays=True)
    later.sign(20_000_00)
    form = {"operators_debt": later.case.pk, "companys_debt": billed.settlement.pk}
    url = pages_as(billed.provider.admin).post("/billing/balances/set-offs/new/", form).url
    assert is_asked(billed.settler)
    assert "Confirmed by both parties" in pages_as(billed.settler).post(f"{url}confirm/", follow=True).text
    assert (billed.account.overpaid, later.account.outstanding) == (0, 24_000_00 - 12_600_00)


def test_the_debts_are_checked_again_at_confirmation(billed, month):
    set_off = propose_set_off(**debts(billed, month), **billed.accountant)
    assert refused(propose_set_off, **debts(billed, month), **billed.officer).code == "already_proposed"
    month.pay(1)
    assert refused(confirm_set_off, set_off=set_off, **billed.officer).code == "above_debt"
    make_order(case_ids=[billed.settlement.pk], **billed.officer)
    assert refused(confirm_set_off, set_off=set_off, **billed.officer).code == "not_due"
    decline_set_off(set_off=set_off, reason="It is ordered", **billed.officer)
    assert (set_off.state, billed.account.paid, is_asked(billed.settler)) == ("declined", 0, False)


def test_only_one_companys_mutual_debts_are_set_off(billed, month, beta):
    other = Month(beta, billed.settler)
    other.sign(10_00)
    unsigned = Month(billed.provider, billed.settler, date(2026, 11, 1))
    wrong = [
        {"companys_debt": other.case},
        {"companys_debt": unsigned.case},
        {"operators_debt": month.case, "companys_debt": billed.settlement},
        {"amount": 1200_01},
        {"amount": 0},
    ]
    codes = [refused(propose_set_off, **debts(billed, month) | each, **billed.officer).code for each in wrong]
    assert codes == ["other_company", "not_due", "not_due", "above_debt", "invalid"]


def test_a_proposal_lapses_with_its_officers_authority(billed, month):
    set_off = propose_set_off(**debts(billed, month), **billed.officer)
    billed.settler.role = "auditor"
    billed.settler.save()
    assert refused(confirm_set_off, set_off=set_off, **billed.accountant).code == "proposal_outdated"


def test_a_set_off_is_reversed_whole_or_not_at_all(billed, month):
    set_off = propose_set_off(**debts(billed, month), amount=200_00, **billed.officer)
    confirm_set_off(set_off=set_off, **billed.accountant)
    for payment in set_off.payments.all():
        assert (
            refused(reverse_payment, payment=payment, reason="Slip", **billed.officer).code
            == "part_of_set_off"
        )
    reverse_set_off(set_off=set_off, reason="Slip", **billed.officer)
    assert (billed.account.payable, month.account.payable, set_off.state) == (GROSS, 1200_00, "reversed")
    assert refused(reverse_set_off, set_off=set_off, reason="Slip", **billed.officer).code == "not_confirmed"


def test_money_that_has_come_from_the_company_and_is_unallocated_raises_a_doubt(billed, month):
    set_off = propose_set_off(**debts(billed, month), **billed.officer)
    money = {"amount": 1200_00, "day": date(2027, 1, 21), "reference": "5"}
    keep_unallocated(company=billed.provider, **money, **billed.officer)
    assert refused(confirm_set_off, set_off=set_off, **billed.accountant).code == "proposal_outdated"

    decline_set_off(set_off=set_off, reason="Anew", **billed.officer)
    body = {name: case.pk for name, case in debts(billed, month).items()}
    made = api_as(billed.settler).post("/api/v1/set-offs/", body).json()
    assert [each["code"] for each in made["warnings"]] == ["received_ahead"]
