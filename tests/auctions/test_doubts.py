"""Details and steps that are taken only after a question, or not at all."""

from datetime import date, timedelta

import pytest

from auctions.details.services import amend, announce, find_coal_short
from auctions.offers.selectors import standing_offers
from auctions.rules.steps import HourNeed
from core.deadlines.calendar import end_martial_law, resume_holidays
from core.deadlines.sweep import sweep
from providers.register.standing import change_standing
from tests.settlement.flow import refused
from tests.support.auctions import DAY, SECOND, announced, drafted, offer, publish
from tests.support.cast import MONDAY, api_as, consent_in, declare, kyiv, make_unit, pages_as

MINUTE = timedelta(minutes=1)


def warnings_of(officer, **details):
    answer = api_as(officer).post(f"/api/v1/auctions/{drafted(officer, **details).pk}/publish/").json()
    assert answer["status"] == "open"
    return [each["code"] for each in answer["warnings"]]


@pytest.mark.parametrize(("need_mw", "warnings"), [(799, []), (800, ["need_above_capacity"])])
def test_a_need_of_twice_the_registers_capacity_is_announced_with_a_warning(
    clock, officer, alpha, beta, need_mw, warnings
):
    assert warnings_of(officer, need=[HourNeed(DAY, 1, need_mw)]) == warnings


def test_the_page_announces_such_a_need_only_after_its_question(clock, officer, alpha):
    auction, client = drafted(officer, need=[HourNeed(DAY, 1, 100_000)]), pages_as(officer)
    address = f"/auctions/{auction.pk}/publish/"
    asked = client.post(address)
    assert "The need is 100,000 MW, and all the units that may offer have 200 MW together." in asked.text
    for answer, status in [
        ({"consent": "stale"}, "draft"),
        (consent_in(asked) | {"change": 1}, "draft"),
        (consent_in(asked), "open"),
    ]:
        client.post(address, answer)
        auction.refresh_from_db()
        assert auction.status(MONDAY) == status


def test_an_amendment_is_asked_only_about_what_it_changes(clock, officer, alpha):
    auction, client = announced(officer), api_as(officer)
    need = [{"date": str(DAY), "hour": 1, "volume_mw": 100_000}]
    for change, warnings in [({"need": need}, ["need_above_capacity"]), ({"contacts": "New"}, [])]:
        answer = client.post(f"/api/v1/auctions/{auction.pk}/amend/", {"reason": "A slip", **change}).json()
        assert [each["code"] for each in answer["warnings"]] == warnings


def test_results_due_after_delivery_has_begun_are_questioned(clock, officer, alpha):
    assert warnings_of(officer, results_at=kyiv("2027-01-15 00:00")) == []
    assert warnings_of(officer, results_at=kyiv("2027-01-15 00:01")) == ["results_after_delivery"]


def test_no_auction_buys_for_a_day_after_the_procedures_end(clock, officer, administrator, alpha):
    """16 December and 30 days is 15 January."""
    answer = api_as(administrator).put(
        "/api/v1/calendar/martial-law/", {"martial_law_end_date": "2026-12-16"}
    )
    assert answer.json()["procedure_last_date"] == "2027-01-15"
    auction, too_late = announced(officer), [HourNeed(DAY + timedelta(days=1), 1, 100)]
    for refusal in (
        refused(announce, auction=drafted(officer, need=too_late), actor=officer, now=MONDAY),
        refused(
            amend,
            auction=auction,
            details={"need": too_late},
            reason="More",
            actor=officer,
            clock=lambda: MONDAY,
        ),
    ):
        assert [fault.clause for fault in refusal.faults] == ["1.2"]


def test_results_for_days_after_the_procedures_end_wait_for_an_officer(clock, officer, administrator, alpha):
    auction = announced(officer, publishes_itself=True)
    end_martial_law(martial_law_end_date=date(2026, 12, 15), actor=administrator, now=MONDAY)
    clock.move_to(auction.results_at)
    sweep(now=auction.results_at)
    answer = api_as(officer).post(f"/api/v1/auctions/{auction.pk}/results/publish/").json()
    assert [each["code"] for each in answer["warnings"]] == ["procedure_expired"]


def test_the_return_of_holidays_hints_that_the_procedure_has_ended(clock, officer, administrator, alpha):
    resume_holidays(holidays_resume_date=date(2026, 1, 1), actor=administrator, now=MONDAY)
    assert warnings_of(officer) == ["procedure_may_have_expired"]


def test_a_coal_finding_is_taken_until_the_gate_opens(officer, alpha):
    auction = announced(officer, gate_opens_at=MONDAY + MINUTE)
    first, second = (make_unit(alpha, code, design_fuel="coal") for code in ("C1", "C2"))
    finding = {"auction": auction, "grounds": "Low stock", "actor": officer}
    find_coal_short(unit=first, now=MONDAY + MINUTE - SECOND, **finding)
    refusal = refused(find_coal_short, unit=second, now=MONDAY + MINUTE, **finding)
    assert (refusal.code, refusal.clause, auction.coal_findings.get().unit) == (
        "auction_begun",
        "3.11",
        first,
    )


@pytest.mark.parametrize("lapse", ["suspended", "lower Pmax"])
def test_an_amendment_voids_no_offer_for_a_fault_that_it_did_not_make(officer, registrar, alpha, lapse):
    auction = announced(officer)
    offer(auction, alpha, (1, 2000_00, 100))

    def set_right(is_right, at):
        if lapse == "suspended":
            standing = "registered" if is_right else "suspended"
            change_standing(provider=alpha, standing=standing, actor=registrar, reason="A slip", now=at)
        else:
            declare(alpha.unit, pmax_mw=200 if is_right else 20, effective_at=at)

    set_right(False, MONDAY + MINUTE)
    amend(
        auction=auction,
        details={"contacts": "New"},
        reason="Phone",
        actor=officer,
        clock=lambda: MONDAY + 2 * MINUTE,
    )
    set_right(True, MONDAY + 3 * MINUTE)
    assert publish(auction, officer).disclosure.accepted_mw == 100


def test_an_amendment_voids_a_suspended_providers_offer_that_no_longer_fits_the_need(
    officer, registrar, alpha
):
    auction = announced(officer)
    offer(auction, alpha, (1, 2000_00, 100))
    change_standing(provider=alpha, standing="suspended", actor=registrar, reason="A slip", now=MONDAY)
    details = {"need": [HourNeed(DAY, 2, 25)]}
    amend(auction=auction, details=details, reason="Less", actor=officer, clock=lambda: MONDAY + MINUTE)
    assert not standing_offers().exists()
