"""A decade whose awards come from several auctions, or change with corrected results."""

from datetime import date

import pytest

from auctions.details.models import Auction
from auctions.details.services import cancel
from auctions.rules.steps import HourNeed
from billing.signatures.services import Proof
from billing.signing.outside_checks import record_outside_check
from core.deadlines.sweep import sweep
from settlement.decades.models import Settlement
from settlement.metering.services import sign_metering
from tests.settlement.flow import GROSS, NET, THURSDAY, Flow, award, correct_results, refused, tasks_of, told
from tests.support import auctions
from tests.support.auctions import DAY
from tests.support.cast import declare, kyiv, pages_as

FIFTH_DAY_ENDS = kyiv("2027-01-26 00:00")
LAST_DAY = date(2027, 1, 20)


def award_last_day(officer, provider, now, **details):
    need = [HourNeed(LAST_DAY, 1, 10)]
    return award(officer, provider, (LAST_DAY, 1, 1000_00, 10), now=now, need=need, **details)


@pytest.fixture
def contested(clock, officer, alpha, beta):
    """Alpha wins the usual hours, and Beta would win hour 1 without it."""
    auction = auctions.announced(officer)
    auctions.offer(auction, alpha, (1, 2000_00, 100), (2, 2000_00, 25))
    auctions.offer(auction, beta, (1, 2500_00, 100))
    auctions.finalise(auction, officer)
    return auction


def test_a_correction_in_time_moves_the_hours_from_one_provider_to_another(
    contested, clock, officer, settler, alpha, beta
):
    clock.move_to(kyiv("2027-01-13 10:00"))
    correct_results(contested, officer, clock, forfeit=False, A1="Not admitted")
    assert [Flow(each, settler).account.case.won_mwh for each in (alpha, beta)] == [0, 100]
    assert (tasks_of(alpha.admin), tasks_of(beta.admin)["act.submission"]) == ({}, FIFTH_DAY_ENDS)


def test_forfeited_hours_are_taken_from_one_provider_and_given_to_nobody(
    contested, clock, officer, settler, alpha, beta, quick_pdfs
):
    clock.move_to(THURSDAY)
    flow = Flow(alpha, settler).complete()
    flow.bill()
    correct_results(contested, officer, clock, A1="Not admitted")
    assert flow.account.stage == "correction"
    assert flow.sign().issued.difference == (-NET, NET - GROSS, -GROSS)
    assert (flow.account.outstanding, tasks_of(settler)) == (0, {})
    assert list(tasks_of(alpha.admin)) == ["act.vat_adjustment"]
    assert not Settlement.objects.filter(provider=beta).exists()


def test_a_provider_that_loses_its_awards_before_any_act_has_nothing_to_do(flow, officer, clock):
    correct_results(Auction.objects.get(), officer, clock, A1="Not admitted")
    assert flow.account.stage == "no_awards"
    assert tasks_of(flow.provider.admin) == tasks_of(flow.settler) == {}
    assert refused(flow.issue).code == "no_awards"
    for tab in ("", "calculation/"):
        assert "took away all the awards" in pages_as(flow.settler).get(flow.url + tab).text


def test_hours_that_a_correction_took_away_are_not_paid_while_the_old_act_stands(ready, officer, clock):
    ready.bill()
    correct_results(Auction.objects.get(), officer, clock, A1="Not admitted")
    assert refused(ready.pay, 1).code == "correction_pending"


def test_what_a_pending_correction_leaves_can_be_paid(ready):
    ready.bill()
    ready.meter(70, 30)
    left = 166_321_44  # 95 MWh at 1458.96, with VAT
    assert refused(ready.pay, left + 1).code == "correction_pending"
    ready.pay(left)
    ready.sign()
    assert ready.account.stage == "paid"


def test_a_correcting_act_is_invoiced_only_after_the_act_that_is_paid_before_it(ready):
    first = ready.sign()
    ready.meter(90, 30)
    second = ready.sign()
    assert refused(ready.invoice, second).code == "earlier_act_not_invoiced"
    ready.bill(first)
    ready.bill(second)
    assert ready.account.payable == second.issued.gross


def test_awards_that_come_back_bring_back_the_task_of_sending_an_act(ready, officer, clock):
    act = ready.submit()
    correct_results(Auction.objects.get(), officer, clock, A1="Not admitted")
    act.refresh_from_db()
    assert (act.state, tasks_of(ready.provider.admin), tasks_of(ready.settler)) == ("withdrawn", {}, {})
    correct_results(Auction.objects.get(), officer, clock)
    assert list(tasks_of(ready.provider.admin)) == ["act.resubmission"]
    assert ready.issue().issued.gross == GROSS


def test_only_those_whose_awards_a_correction_changes_are_told_so(contested, officer, clock, alpha, beta):
    clock.move_to(kyiv("2027-01-13 10:00"))
    correct_results(contested, officer, clock, B1="Not admitted")
    assert told(alpha.admin, "settlement.awards_changed") == 0
    correct_results(contested, officer, clock, A1="Not admitted")
    assert (told(alpha.admin, "settlement.awards_changed"), told(beta.admin, "settlement.opened")) == (1, 0)


def test_metering_is_due_again_when_a_later_auction_adds_hours(clock, officer, settler, alpha):
    award(officer, alpha)
    clock.move_to(kyiv("2027-01-16 10:00"))
    Flow(alpha, settler).meter()
    assert "settlement.metering" not in tasks_of(alpha.admin)
    award_last_day(officer, alpha, kyiv("2027-01-18 10:00"))
    assert tasks_of(alpha.admin)["settlement.metering"] == FIFTH_DAY_ENDS


def test_metering_whose_signature_is_found_invalid_is_due_by_its_first_term(flow, clock):
    paper = Proof(signer_name="The Director", signer_position="Director", signed_date=date(2027, 1, 21))
    signature = sign_metering(version=flow.meter(sign=False), proof=paper, **flow.accountant)
    clock.move_to(kyiv("2027-01-22 10:00"))
    record_outside_check(signature=signature, found_valid=False, note="No letter came", **flow.officer)
    assert tasks_of(flow.provider.admin)["settlement.metering"] == FIFTH_DAY_ENDS


def test_awards_that_bind_as_the_decade_ends_leave_the_usual_five_days(clock, officer, alpha):
    auction = award_last_day(officer, alpha, kyiv("2027-01-19 10:00"))
    assert auction.appeal_due_at == kyiv("2027-01-21 00:00")
    assert tasks_of(alpha.admin) == {"settlement.metering": FIFTH_DAY_ENDS, "act.submission": FIFTH_DAY_ENDS}


def test_a_unit_with_awards_under_two_editions_gets_no_act_until_one_is_corrected_away(
    contested, clock, officer, settler, beta, quick_pdfs
):
    auctions.contract_gas(beta.unit)
    clock.move_to(kyiv("2027-01-13 10:00"))
    older = award_last_day(officer, beta, kyiv("2027-01-13 10:00"), edition_code="2022-05")
    # Upholding an appeal refuses this correction. The block on the act is the second guard.
    correct_results(contested, officer, clock, A1="Not admitted")
    clock.move_to(THURSDAY)
    flows = [Flow(beta, settler, edition_code=code) for code in ("2023-01", "2022-05")]

    def blocked_units(flow):
        return [fault.unit for fault in refused(flow.issue).faults if fault.code == "two_editions"]

    assert list(map(blocked_units, flows)) == [["B1"], ["B1"]]
    correct_results(older, officer, clock, B1="Two editions")
    assert (blocked_units(flows[0]), flows[1].account.stage) == ([], "no_awards")


def test_a_unit_declared_anew_as_coal_is_still_paid_for_the_mazut_that_it_won_before(
    clock, officer, settler, alpha
):
    award(officer, alpha, fuel="mazut")
    monday = kyiv("2027-01-18 10:00")
    declare(alpha.unit, design_fuel="coal", effective_at=monday)
    auction = auctions.announced(officer, now=monday, need=[HourNeed(LAST_DAY, 1, 10)])
    auction.coal_findings.create(unit=alpha.unit, grounds="No coal", found_at=monday)
    auctions.offer(auction, alpha, (LAST_DAY, 1, 1000_00, 10))
    auctions.finalise(auction, officer)
    unit = Flow(alpha, settler).inputs.units["A1"]
    assert (unit.design_fuel, unit.fuels) == ("gas", ["gas", "mazut"])


def test_a_cancelled_auction_opens_no_settlement(clock, officer, alpha):
    auction = auctions.announced(officer)
    auctions.offer(auction, alpha, (DAY, 1, 2000_00, 100))
    auctions.close(auction)
    cancel(auction=auction, reason="No longer needed", actor=officer, now=auction.gate_closes_at)
    sweep(now=THURSDAY)
    assert not Settlement.objects.exists()
