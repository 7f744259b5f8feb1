"""What happens between a signed act and its payment. The usual act is signed and invoiced on Thursday the 21st."""

from datetime import date, timedelta
from decimal import Decimal

import pytest
from django.utils import timezone

from auctions.details.models import Auction
from auctions.revisions.services import confirm_revision
from auctions.rules.steps import HourNeed
from core.accounts.roles import Role
from core.deadlines.calendar import remove_day, resume_holidays, set_day
from core.notices.models import Notice
from providers.applications import drafting
from providers.register.models import Unit
from providers.register.standing import change_standing
from settlement.acts.issuing import issue_act
from settlement.acts.services import sign_again
from settlement.decades.services import reopen
from settlement.fuel.services import report_station_fuel
from settlement.payments.services import record_refund
from settlement.prices.services import set_day_ahead_price
from settlement.signatures.models import Signature
from settlement.signatures.services import Proof, record_outside_check
from tests.appeals.cases import proposed
from tests.providers.steps import Applicant, joined, new_eic
from tests.settlement.flow import (
    FIGURES,
    FIRST_DATE,
    GROSS,
    NET,
    THURSDAY,
    Flow,
    award,
    correct_results,
    go,
    refused,
    tasks_of,
    told,
)
from tests.support import auctions
from tests.support.auctions import DAY
from tests.support.cast import api_as, consent_in, kyiv, make_unit, make_user, pages_as

LAST_DAY = date(2027, 1, 20)
FIRST_TERM = kyiv("2027-01-29")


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
    record_refund(settlement=flow.settlement, amount=amount, paid_date=today, reference="R", **flow.officer)


def new_price(flow, price):
    set_day_ahead_price(first_date=FIRST_DATE, price=price, source="Site", confirm=True, **flow.officer)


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
    assert (money(ready), ready.account.stage, tasks_of(ready.settler), tasks_of(ready.provider.admin)) == (
        {},
        "paid",
        {},
        {},
    )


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


@pytest.fixture
def not_registered_for_vat(alpha):
    alpha.vat_number = ""
    alpha.save()


def test_a_provider_that_is_not_registered_for_vat_charges_none_and_needs_no_tax_invoice(
    not_registered_for_vat, ready
):
    act = ready.sign()
    assert (act.issued.totals, "не є платником ПДВ" in act.issued.pdf.read().decode()) == (
        (NET, 0, NET),
        True,
    )
    assert refused(ready.register, act).code == "no_vat"
    assert "Усього до сплати без ПДВ" in ready.invoice(act).pdf.read().decode()
    assert tasks_of(ready.settler) == {"act.payment": FIRST_TERM}
    ready.pay(NET)
    assert ready.account.stage == "paid"


def test_a_later_vat_registration_changes_a_signed_decade_only_if_an_officer_says_so(
    not_registered_for_vat, ready
):
    ready.sign()
    ready.provider.vat_number = "990000000001"
    ready.provider.save()
    new_price(ready, 3000_00)
    assert not ready.account.settlement.needs_correction
    reopen(settlement=ready.settlement, **ready.officer)
    assert issue_act(settlement=ready.settlement, **ready.officer).issued.totals == (NET, GROSS - NET, GROSS)


def test_an_act_with_the_wrong_vat_status_cannot_be_signed(ready):
    act = ready.submit()
    ready.provider.vat_number = ""
    ready.provider.save()
    assert refused(ready.sign, act).code == "act_outdated"
    assert "other figures than this act states" in pages_as(ready.settler).get(act.get_absolute_url()).text


@pytest.mark.parametrize("change", ["fuel", "price", "rate removed"])
def test_whatever_withdraws_an_act_asks_first(ready, change):
    act = ready.submit()
    cap = api_as(ready.settler).get("/api/v1/prices/rates/").json()["results"][0]["id"]
    person, address, typed = {
        "fuel": (ready.provider.admin, f"{ready.url}units/A1/fuel/gas/", FIGURES | {"price": "11"}),
        "price": (
            ready.settler,
            "/prices/day-ahead/",
            {"first_date": FIRST_DATE, "price": "3100", "source": "Site"},
        ),
        "rate removed": (ready.settler, f"/prices/rates/{cap}/remove/", {}),
    }[change]
    client, before = pages_as(person), ready.inputs.statement
    asked = client.post(address, typed)
    act.refresh_from_db()
    assert f"This withdraws act № {act.issued.number}" in asked.text
    assert (act.state, ready.inputs.statement, told(ready.settler, "act.outdated")) == (
        "submitted",
        before,
        0,
    )
    client.post(address, typed | consent_in(asked))
    act.refresh_from_db()
    assert act.state == "withdrawn"


def test_the_api_withdraws_the_act_as_before_and_warns(ready):
    ready.submit()
    client = api_as(ready.provider.admin)
    for figures, warnings in (({"heat_quantity": "4000"}, []), ({"price": "11"}, ["withdraws_act"])):
        answer = client.put(f"{ready.api}units/A1/fuel/gas/", FIGURES | figures)
        assert (answer.status_code, [each["code"] for each in answer.json()["warnings"]]) == (200, warnings)
    assert (answer["Rezerv-Warnings"], ready.account.stage) == ("withdraws_act", "inputs")


def test_the_calendar_cannot_touch_a_day_that_has_begun(ready, clock, administrator):
    ready.bill()
    ahead = set_day(date=date(2027, 1, 24), is_working=False, note="", actor=administrator, now=THURSDAY)
    step = {"actor": administrator, "now": go(clock, "2027-01-28 23:00")}
    for day in (27, 28):
        assert (
            refused(set_day, date=date(2027, 1, day), is_working=False, note="", **step).code
            == "day_has_begun"
        )
    assert refused(remove_day, day=ahead, **step).code == "day_has_begun"
    assert tasks_of(ready.settler) == {"act.payment": FIRST_TERM}
    march = step | {"now": kyiv("2027-03-09 10:00")}
    assert refused(resume_holidays, holidays_resume_date=date(2027, 3, 1), **march).code == "day_has_begun"


def test_both_sides_are_told_of_a_term_that_the_calendar_lengthens(ready, administrator, beta):
    ready.bill()
    set_day(date=date(2027, 1, 22), is_working=False, note="", actor=administrator, now=THURSDAY)
    notices = Notice.objects.filter(event="calendar.term_lengthened", due_at=kyiv("2027-01-30"))
    assert {notice.user for notice in notices} == {ready.settler, administrator, ready.provider.admin}


@pytest.mark.parametrize("edition", ["2023-01", "2022-05"])
def test_a_later_auctions_awards_that_bind_after_the_decade_leave_five_days(
    clock, officer, settler, alpha, edition
):
    auctions.contract_gas(alpha.unit)
    award(officer, alpha, edition_code=edition)
    details = {
        "need": [HourNeed(LAST_DAY, 1, 10)],
        "appeals_until": kyiv("2027-01-28"),
        "edition_code": edition,
    }
    award(officer, alpha, (LAST_DAY, 1, 1000_00, 10), now=go(clock, "2027-01-19 10:00"), **details)
    go(clock, "2027-01-28 09:00")
    assert tasks_of(alpha.admin) == dict.fromkeys(
        ["settlement.metering", "act.submission"], kyiv("2027-02-02")
    )
    assert "settlement.chase" not in tasks_of(settler)
    # Sealed awards can't lengthen a term in advance, since that would tell of them.
    assert told(alpha.admin, "act.submission.overdue") == (edition == "2022-05")


def test_if_a_provider_files_nothing_an_officer_gets_a_task_until_it_does(ready, clock):
    go(clock, kyiv("2027-01-26") - timedelta(seconds=1))
    assert tasks_of(ready.settler) == {}
    go(clock, "2027-06-01 10:00")
    assert tasks_of(ready.settler) == {"settlement.chase": kyiv("2027-02-02")}
    pages_as(ready.settler).post(f"{ready.url}chase/", {"message": "Please send the act"})
    assert (
        Notice.objects.get(user=ready.provider.admin, event="settlement.chased").reason
        == "Please send the act"
    )
    assert tasks_of(ready.settler) == {"settlement.chase": kyiv("2027-06-08")}
    ready.submit()
    assert list(tasks_of(ready.settler)) == ["act.review"]


def test_a_readmitted_providers_act_cites_the_contract_under_which_it_sold(
    clock, officer, settler, registrar, quick_pdfs
):
    provider = joined(registrar, "A1")
    sold_under = provider.contract_number
    award(officer, provider)
    change_standing(
        provider=provider,
        standing="removed",
        actor=registrar,
        reason="Left",
        now=go(clock, "2027-01-18 10:00"),
    )
    rejoined = Applicant(provider.admin, now=go(clock, THURSDAY)).send().approved(registrar).provider
    assert rejoined.contract_number != sold_under
    assert (
        Flow(provider, settler).complete().issue().issued.parties["provider"]["contract_number"] == sold_under
    )


@pytest.mark.parametrize(("metered", "paid_mwh"), [(100, [100, 0]), (160, [100, 60]), (200, [100, 100])])
def test_a_sold_plants_output_is_paid_once_between_its_owners(
    clock, officer, settler, registrar, quick_pdfs, metered, paid_mwh
):
    eic, need = new_eic(), [HourNeed(LAST_DAY, 1, 100)]
    seller = joined(registrar, "S1", eic=eic)
    award(officer, seller, (LAST_DAY, 1, 1000_00, 100), need=need)
    now = go(clock, "2027-01-13 10:00")
    change_standing(provider=seller, standing="removed", actor=registrar, reason="Sold", now=now)
    buyer = joined(registrar, "N1", eic=eic, now=now)
    award(officer, buyer, (LAST_DAY, 1, 1000_00, 100), need=need, now=go(clock, "2027-01-14 10:00"))
    go(clock, THURSDAY)
    for provider, mwh in zip((seller, buyer), paid_mwh, strict=True):
        flow = Flow(provider, settler)
        flow.prices()
        flow.inputs_for(provider.unit.code, [(LAST_DAY, 1, metered)])
        assert flow.issue().issued.net == mwh * 1000_00
    assert "only the output above the same plant" in pages_as(settler).get(flow.url).text
    correct_results(Auction.objects.earliest("number"), officer, clock, S1="Sold before delivery")
    assert flow.inputs.calculation.totals.net == 100_000_00


def test_a_station_redeclared_as_a_block_is_paid_once_for_an_hour_sold_in_two_open_auctions(
    clock, officer, settler, registrar, quick_pdfs
):
    provider, need = joined(registrar, "S1"), [HourNeed(LAST_DAY, 1, 200)]
    first = auctions.announced(officer, need=need)
    auctions.offer(first, provider, (LAST_DAY, 1, 1000_00, 150))
    change = Applicant(provider.admin, now=go(clock, "2027-01-11 13:00"))
    drafting.remove_unit(code="S1", **change.step)
    drafting.save_unit(unit=change.unit("S1-B1", is_block=True), **change.step)
    change.send().approved(registrar)
    block, second = Unit.objects.get(code="S1-B1"), auctions.announced(officer, need=need, now=change.now)
    auctions.offer(second, provider, (LAST_DAY, 1, 1200_00, 200), unit=block)
    for auction in (first, second):
        auctions.publish(auction, officer)
    go(clock, THURSDAY)
    flow, fuel = Flow(provider, settler), {"quantity": "70000", "certified_quantity": "80000"}
    flow.prices()
    for code in ("S1", "S1-B1"):
        flow.inputs_for(code, [(LAST_DAY, 1, 200)], **fuel)
    burned = {"quantity": Decimal(70000), "heat_quantity": Decimal(5000), "other_quantity": Decimal(0)}
    report_station_fuel(
        settlement=flow.settlement, station=block.station, fuel="gas", **burned, **flow.accountant
    )
    issued = flow.issue().issued
    assert [(line["delivered"], line["amount"]) for line in issued.lines] == [
        (150 * 10**6, 150_000_00),
        (50 * 10**6, 60_000_00),
    ]
    assert "150" in [remark.message[:3] for remark in flow.inputs.remarks]


def test_new_metering_asks_before_it_withdraws_an_act_and_the_api_warns(ready):
    ready.submit()
    typed = {
        "source": "Meters",
        "previewed": "1",
        "pasted": f"unit\tdate\thour\tenergy_mwh\nA1\t{DAY}\t1\t70\nA1\t{DAY}\t2\t30",
    }
    assert "This withdraws act" in pages_as(ready.provider.admin).post(f"{ready.url}metering/", typed).text
    assert ready.account.stage == "submitted"
    readings = [{"unit": "A1", "date": DAY, "hour": hour, "energy_mwh": "20"} for hour in (1, 2)]
    answer = api_as(ready.provider.admin).post(
        f"{ready.api}metering/", {"source": "Meters", "readings": readings}
    )
    assert [each["code"] for each in answer.json()["warnings"]] == ["withdraws_act"]
