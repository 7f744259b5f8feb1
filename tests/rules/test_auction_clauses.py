"""Chapters 3 to 5, and what the 2022 editions do otherwise."""

from datetime import date

import pytest

from auctions.awards.models import Publication
from auctions.details.services import amend
from auctions.rules.steps import HourNeed
from core.deadlines.sweep import sweep
from providers.admission.services import add_gas_contract, save_cross_section
from tests.settlement.flow import refused
from tests.support.auctions import DAY, SECOND, announced, contract_gas, finalise, offer, publish
from tests.support.cast import MONDAY, api_as, declare, kyiv, make_unit, pages_as

pytestmark = pytest.mark.usefixtures("clock")

STEP = (1, 1000_00, 10)
NEXT_DAY = date(2027, 1, 16)
TEXTS = {
    "justification": "A line is under repair",
    "place": "The great hall",
    "offer_form": "A sheet of steps",
    "offer_address": "The second window",
    "contacts": "The duty officer",
    "access": "Ask for an account",
}


def codes_of(step, *args, **options):
    return [fault.code for fault in refused(step, *args, **options).faults]


def amended(auction, officer, **details):
    amend(auction=auction, details=details, reason="A new forecast", actor=officer, clock=lambda: MONDAY)


def test_the_public_details_hold_every_item_of_the_procedure(officer, alpha):
    north = save_cross_section(name="North", units=[alpha.unit], actor=officer, now=MONDAY)
    ends = {"results_at": kyiv("2027-01-11 13:30"), "appeals_until": kyiv("2027-01-14 09:15")}
    need = [HourNeed(DAY, 1, 137)]
    auction = announced(officer, cross_section=north, need=need, notes="Bring a pen", **ends, **TEXTS)
    page = pages_as().get(auction.get_absolute_url()).text
    times = ["2027-01-11 10:00", "2027-01-11 12:00", "2027-01-11 13:30", "2027-01-14 09:15", "2027-01-15"]
    items = ["North", "A1", ">137<", "Bring a pen", *times, *TEXTS.values()]
    assert [item for item in items if item not in page] == []


@pytest.mark.parametrize("field", TEXTS)
def test_details_that_lack_a_required_text_are_not_published(officer, field):
    auction = announced(officer, **TEXTS)
    assert [fault.field for fault in refused(amended, auction, officer, **{field: " "}).faults] == [field]
    assert auction.versions.count() == 1


def test_a_need_may_leave_out_all_but_the_ends_of_its_month(officer):
    need = [HourNeed(DAY, 1, 10), HourNeed(date(2027, 2, 14), 24, 10)]
    assert announced(officer, need=need).period == (DAY, date(2027, 2, 14))


def test_a_voided_offer_has_a_receipt_that_says_so(officer, alpha):
    auction = announced(officer)
    offer(auction, alpha, (2, 1000_00, 10))
    amended(auction, officer, need=[HourNeed(DAY, 1, 100)])
    receipts = [version.receipt for version in auction.offer_versions.order_by("serial")]
    assert [(receipt["serial"], receipt["kind"]) for receipt in receipts] == [(1, "offer"), (2, "voiding")]


def test_an_offer_that_no_longer_fits_at_closure_is_excluded_with_a_public_reason(officer, alpha):
    auction = announced(officer)
    offer(auction, alpha, STEP)
    declare(alpha.unit, pmax_mw=9, pmin_mw=1, effective_at=MONDAY + SECOND)
    publish(auction, officer)
    page = pages_as().get(f"/auctions/{auction.pk}/results/", headers={"Accept-Language": "uk"}).text
    assert "Пропозиція не відповідає декларації одиниці" in page


def test_a_price_runs_from_zero_to_ten_million(officer, alpha):
    auction = announced(officer)
    assert codes_of(offer, auction, alpha, (1, -1, 10)) == ["negative_price"]
    assert codes_of(offer, auction, alpha, (1, 10_000_000_01, 10)) == ["price_above_cap"]
    assert offer(auction, alpha, (1, 0, 10), (1, 10_000_000_00, 10)).serial == 1


def test_an_award_binds_the_edition_for_its_decade_and_a_lost_offer_frees_it(officer, alpha, beta):
    first = announced(officer)
    for provider, price in ((alpha, 1000_00), (beta, 2000_00)):
        offer(first, provider, (2, price, 25), unit=contract_gas(provider.unit))
    finalise(first, officer)
    need = [HourNeed(NEXT_DAY, 1, 10)]
    older = announced(officer, edition_code="2022-05", need=need, now=first.appeal_due_at)
    assert codes_of(offer, older, alpha, (NEXT_DAY, *STEP)) == ["other_edition"]
    assert offer(older, beta, (NEXT_DAY, *STEP)).serial == 1


def test_half_a_kopeck_of_an_hours_weighted_price_goes_up(officer, alpha):
    auction = announced(officer)
    offer(auction, alpha, (1, 1000_00, 10), (1, 1000_01, 10))
    publish(auction, officer)
    hour = api_as().get(f"/api/v1/auctions/{auction.pk}/results/").json()["hours"][0]
    assert hour["weighted_price"] == "1000.01"


def test_results_publish_themselves_no_sooner_than_ten_seconds_after_closure(officer):
    noon = kyiv("2027-01-11 12:00")
    announced(officer, publishes_itself=True, gate_closes_at=noon, results_at=noon)
    sweep(now=noon + 9 * SECOND)
    assert not Publication.objects.exists()
    sweep(now=noon + 10 * SECOND)
    assert Publication.objects.get().published_at == noon + 10 * SECOND


def test_an_auction_is_under_2023_01_unless_told_otherwise_and_keeps_its_edition(officer):
    auction = announced(officer)
    assert codes_of(amended, auction, officer, edition_code="2022-05") == ["cannot_change"]
    assert api_as().get(f"/api/v1/auctions/{auction.pk}/").json()["edition"] == "2023-01"


@pytest.mark.parametrize("edition", ["2022-04", "2022-05"])
def test_in_2022_a_mazut_unit_offers_gas_up_to_its_pmax_with_no_coal_finding(officer, alpha, edition):
    auction = announced(officer, edition_code=edition)
    unit = contract_gas(make_unit(alpha, "A2", design_fuel="mazut", pmax_mw=50))
    assert codes_of(offer, auction, alpha, STEP, unit=unit, fuel="mazut") == ["fuel_not_allowed"]
    assert codes_of(offer, auction, alpha, (1, 1000_00, 51), unit=unit) == ["above_pmax"]
    assert offer(auction, alpha, (1, 1000_00, 50), unit=unit).serial == 1


def test_a_gas_contract_must_span_the_period_and_serves_each_offer_by_itself(officer, alpha):
    need = [HourNeed(DAY, 1, 10), HourNeed(NEXT_DAY, 1, 10)]
    first, second = (announced(officer, edition_code="2022-05", need=need) for _each in range(2))

    def contract(number, first_date, last_date):
        terms = {"first_date": first_date, "last_date": last_date, "volume_m3": 350 * 10}
        add_gas_contract(unit=alpha.unit, number=number, actor=alpha.admin, now=MONDAY, **terms)

    contract("ends early", DAY, DAY)
    contract("starts late", NEXT_DAY, NEXT_DAY)
    assert codes_of(offer, first, alpha, STEP) == ["no_gas_contract"]
    contract("whole", DAY, NEXT_DAY)
    assert [offer(auction, alpha, STEP).serial for auction in (first, second)] == [1, 1]


def test_a_providers_unlisted_unit_cannot_offer_for_a_cross_section(officer, alpha):
    north = save_cross_section(name="North", units=[alpha.unit], actor=officer, now=MONDAY)
    auction = announced(officer, cross_section=north)
    assert codes_of(offer, auction, alpha, STEP, unit=make_unit(alpha, "A2")) == ["not_listed"]
    assert offer(auction, alpha, STEP).serial == 1
