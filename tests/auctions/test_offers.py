from datetime import date, timedelta

import pytest

from auctions.awards.selectors import outcome_of
from auctions.details.services import cancel, find_coal_short
from auctions.offers.models import OfferVersion
from auctions.offers.review import Draft
from auctions.offers.selectors import standing_offers
from auctions.offers.services import submit_offers, withdraw_offer
from auctions.rules.steps import HourNeed, Step
from core.audit.models import AuditEntry
from core.rules.refusals import BadInput, Forbidden, OutOfOrder
from providers.admission.models import CrossSection, Pause
from providers.register.models import StandingChange
from tests.support.auctions import DAY, SECOND, announced, close, contract_gas, offer, publish
from tests.support.cast import MONDAY, api_as, declare, make_unit, make_user, pages_as

STEP = (1, 1000_00, 10)


def faults_of(action):
    with pytest.raises((BadInput, Forbidden)) as refusal:
        action()
    return [(fault.code, fault.hour, fault.clause) for fault in refusal.value.faults]


def admit_coal(auction, unit, officer, stock_days=3):
    find_coal_short(
        auction=auction,
        unit=unit,
        grounds="Low stock",
        stock_days=stock_days,
        actor=officer,
        now=MONDAY - SECOND,
    )


def test_the_gate_takes_offers_from_its_opening_instant_up_to_but_not_including_its_closing_one(
    officer, alpha
):
    auction = announced(officer, gate_opens_at=MONDAY + 60 * SECOND)
    (opens_at, closes_at), tick = auction.gate, timedelta(microseconds=1)
    with pytest.raises(OutOfOrder, match=r"opens on 2027-01-11 10:01 Kyiv time\. \(clause 3\.7"):
        offer(auction, alpha, STEP, at=opens_at - tick)
    assert offer(auction, alpha, STEP, at=opens_at).serial == 1
    assert offer(auction, alpha, (1, 900_00, 10), at=closes_at - tick).serial == 2
    with pytest.raises(OutOfOrder, match="closed on 2027-01-11 12:00 Kyiv time"):
        offer(auction, alpha, STEP, at=closes_at)
    with pytest.raises(OutOfOrder, match="closed on"):
        withdraw_offer(auction_id=auction.pk, unit_code="A1", actor=alpha.admin, clock=lambda: closes_at)


def test_a_web_process_with_a_slow_clock_cant_add_to_opened_offers(officer, alpha):
    auction = announced(officer)
    close(auction)
    with pytest.raises(OutOfOrder, match="closed on"):
        offer(auction, alpha, STEP, at=auction.gate_closes_at - SECOND)


def test_sending_the_version_in_force_again_keeps_its_receipt_and_its_place_in_time(officer, alpha):
    auction = announced(officer)
    first = offer(auction, alpha, STEP, (2, 500_00, 5))
    again = offer(auction, alpha, (2, 500_00, 5), (2, 700_00, 0), STEP, at=MONDAY + SECOND)
    assert (again.receipt, OfferVersion.objects.count()) == (first.receipt, 1)


def test_every_version_and_withdrawal_has_its_own_receipt(clock, officer, alpha):
    auction, trader = announced(officer), api_as(alpha.admin)
    url = f"/api/v1/auctions/{auction.pk}/offers/A1/"
    assert trader.delete(url).status_code == 409
    offer(auction, alpha, STEP)
    withdrawal = trader.delete(url).json()
    assert (withdrawal["serial"], withdrawal["kind"], withdrawal["digest"]) == (2, "withdrawal", None)
    assert (trader.delete(url).json(), trader.get(url).status_code) == (withdrawal, 404)
    assert offer(auction, alpha, STEP).serial == 3


def test_equal_offers_have_different_digests_and_equal_lengths(officer, alpha):
    auction = announced(officer)
    versions = [offer(auction, alpha, step) for step in (STEP, (1, 123456_78, 200), STEP)]
    assert len({version.receipt["digest"] for version in versions}) == 3
    assert len({len(version.sealed) for version in versions}) == 1


def test_reading_ones_own_offer_is_logged(clock, officer, alpha):
    auction, viewer = announced(officer), make_user("viewer", alpha)
    offer(auction, alpha, STEP)
    assert (
        api_as(viewer).get(f"/api/v1/auctions/{auction.pk}/offers/A1/").json()["steps"][0]["price"]
        == "1000.00"
    )
    assert AuditEntry.objects.get(event="offer.read").actor == viewer


def test_a_refused_offer_lists_all_its_faults_and_leaves_the_earlier_one_in_force(clock, officer, alpha):
    auction = announced(officer, need=[HourNeed(DAY, hour, 50) for hour in range(1, 8)])
    earlier = offer(auction, alpha, STEP)
    rows = [
        (1, "1.001", 1),
        (2, "5", 1.5),
        (3, "-0.01", 1),
        (4, "5", 150),
        (4, "6", 51),
        (5, "5", -1),
        (8, "5", 1),
        (25, "5", 1),
    ]
    rows += [(6, str(price), 1) for price in range(11)] + [(7, str(price), 20) for price in range(10)]
    steps = [
        {"date": "2027-01-15", "hour": hour, "price": price, "volume_mw": mw} for hour, price, mw in rows
    ]
    refused = api_as(alpha.admin).put(
        f"/api/v1/auctions/{auction.pk}/offers/A1/", {"fuel": "gas", "steps": steps}
    )
    error = refused.json()["error"]
    assert (refused.status_code, error["code"], error["clause"]) == (400, "offer_rejected", "4.3")
    assert [(fault["hour"], fault["code"], fault["clause"]) for fault in error["faults"]] == [
        (1, "invalid_price", "4.2"),
        (2, "invalid_volume_mw", "4.2"),
        (3, "negative_price", "4.2"),
        (4, "above_pmax", "4.3"),
        (5, "negative_volume", "4.2"),
        (6, "too_many_steps", "4.1"),
        (8, "hour_not_in_auction", "4.1"),
        (25, "no_such_hour", "4.1"),
    ]
    assert list(standing_offers()) == [earlier]


@pytest.mark.parametrize(
    ("sent", "read"), [(2500, "2500.00"), (2500.1, "2500.10"), ("0", "0.00"), ("19.990", "19.99")]
)
def test_a_price_in_json_is_read_exactly(clock, officer, alpha, sent, read):
    trader, url = api_as(alpha.admin), f"/api/v1/auctions/{announced(officer).pk}/offers/A1/"
    trader.put(
        url, {"fuel": "gas", "steps": [{"date": "2027-01-15", "hour": 1, "price": sent, "volume_mw": 1}]}
    )
    assert trader.get(url).json()["steps"][0]["price"] == read


@pytest.mark.parametrize(
    "price", ["2,500", "2 500", "1e3", "NaN", "", None, True, [], {}, 0.1 + 0.2, "٢٥", "9" * 40]
)
def test_a_price_that_could_be_misread_is_refused(clock, officer, alpha, price):
    body = {"fuel": "gas", "steps": [{"date": "2027-01-15", "hour": 1, "price": price, "volume_mw": 1}]}
    refused = api_as(alpha.admin).put(f"/api/v1/auctions/{announced(officer).pk}/offers/A1/", body)
    assert [fault["field"] for fault in refused.json()["error"]["faults"]] == ["steps[0].price"]


def test_several_units_are_taken_all_or_none(officer, alpha):
    auction, _second = announced(officer), make_unit(alpha, "A2", pmax_mw=5)
    drafts = [Draft(code, "gas", [Step(DAY, *STEP)]) for code in ("A1", "A2")]
    with pytest.raises(BadInput, match="A2, 2027-01-15, hour 1"):
        submit_offers(auction_id=auction.pk, drafts=drafts, actor=alpha.admin, clock=lambda: MONDAY)
    assert not OfferVersion.objects.exists()


def test_nobody_offers_for_a_rivals_unit(officer, alpha, beta):
    with pytest.raises(Forbidden, match="no unit with the code B1"):
        offer(announced(officer), alpha, STEP, unit=beta.unit)


def test_a_coal_unit_needs_this_auctions_finding_and_may_name_only_gas(officer, alpha):
    coal, auction, other = make_unit(alpha, "A2", design_fuel="coal"), announced(officer), announced(officer)
    admit_coal(other, coal, officer)
    assert faults_of(lambda: offer(auction, alpha, STEP, unit=coal)) == [("no_coal_finding", None, "3.11")]
    admit_coal(auction, coal, officer)
    assert faults_of(lambda: offer(auction, alpha, STEP, unit=coal, fuel="mazut")) == [
        ("fuel_not_allowed", None, "1.5")
    ]
    assert offer(auction, alpha, STEP, unit=coal).serial == 1


def test_a_cross_section_is_for_listed_units_whose_provider_hasnt_paused(officer, alpha, beta):
    auction = announced(officer, cross_section=CrossSection.objects.create(name="North"), listed_units=["A1"])
    assert faults_of(lambda: offer(auction, beta, STEP)) == [("not_listed", None, "3.6")]
    offer(auction, alpha, STEP)
    Pause.objects.create(provider=alpha, started_at=MONDAY)
    assert faults_of(lambda: offer(auction, alpha, (1, 5, 5))) == [("paused", None, "4.4")]
    assert offer(announced(officer), alpha, STEP).serial == 1
    assert outcome_of(publish(auction, officer)).accepted_mw.tolist() == [10]


def test_only_the_2022_editions_admit_a_station_of_mixed_fuels(officer, alpha):
    mixed = contract_gas(make_unit(alpha, "A2", has_mixed_fuels=True))
    assert faults_of(lambda: offer(announced(officer), alpha, STEP, unit=mixed)) == [
        ("mixed_station", None, "1.8")
    ]
    assert offer(announced(officer, edition_code="2022-05"), alpha, STEP, unit=mixed).serial == 1


def test_a_unit_burns_one_fuel_across_auctions_whose_periods_overlap(officer, alpha):
    first, overlapping = announced(officer), announced(officer, need=[HourNeed(DAY, 24, 10)])
    later = announced(officer, need=[HourNeed(date(2027, 1, 16), 1, 10)])
    offer(first, alpha, STEP, fuel="mazut")
    assert faults_of(lambda: offer(overlapping, alpha, (24, 5, 5))) == [("other_fuel", None, "1.5")]
    assert offer(later, alpha, (date(2027, 1, 16), 1, 5, 5)).serial == 1
    cancel(auction=first, reason="Not needed", actor=officer, now=MONDAY)
    assert offer(overlapping, alpha, (24, 5, 5)).serial == 1


def test_an_award_binds_the_fuel_and_a_lost_offer_frees_it(officer, alpha, beta):
    first = announced(officer)
    offer(first, alpha, (2, 100, 25), fuel="mazut")
    offer(first, beta, (2, 200, 25), fuel="mazut")
    publish(first, officer)
    second = announced(officer, now=first.appeal_due_at)
    assert faults_of(lambda: offer(second, alpha, STEP)) == [("other_fuel", None, "1.5")]
    assert offer(second, beta, STEP).serial == 1


def test_a_unit_keeps_to_one_edition_within_a_decade(officer, alpha):
    contract_gas(alpha.unit)
    offer(announced(officer), alpha, STEP)
    same, following = (
        announced(officer, edition_code="2022-05", need=[HourNeed(date(2027, 1, day), 1, 10)])
        for day in (20, 21)
    )
    assert faults_of(lambda: offer(same, alpha, (date(2027, 1, 20), *STEP))) == [
        ("other_edition", None, "8.1")
    ]
    assert offer(following, alpha, (date(2027, 1, 21), *STEP)).serial == 1


@pytest.mark.parametrize(
    ("edition", "design", "cap"),
    [
        ("2022-04", "gas", 3300_00),
        ("2022-04", "coal", 8400_00),
        ("2022-05", "gas_mazut", 4592_00),
        ("2022-05", "coal", 5913_00),
    ],
)
def test_the_2022_editions_cap_the_price(officer, alpha, edition, design, cap):
    auction, unit = (
        announced(officer, edition_code=edition),
        contract_gas(make_unit(alpha, "A2", design_fuel=design)),
    )
    if design == "coal":
        admit_coal(auction, unit, officer)
    assert faults_of(lambda: offer(auction, alpha, (1, cap + 1, 10), unit=unit)) == [
        ("price_above_cap", 1, "4.2")
    ]
    assert offer(auction, alpha, (1, cap, 10), unit=unit).serial == 1


def test_the_2022_editions_limit_volume_fuel_and_coal_stock(officer, alpha):
    auction, coal = (
        announced(officer, edition_code="2022-05"),
        contract_gas(make_unit(alpha, "A2", design_fuel="coal")),
    )
    contract_gas(alpha.unit)
    assert faults_of(lambda: admit_coal(auction, coal, officer, stock_days=6)) == [
        ("too_much_coal", None, "3.10")
    ]
    admit_coal(auction, coal, officer, stock_days=5)
    assert faults_of(lambda: offer(auction, alpha, (1, 5, 11), unit=coal)) == [("above_pmin", 1, "4.1")]
    assert faults_of(lambda: offer(auction, alpha, (2, 5, 26), fuel="mazut")) == [
        ("fuel_not_allowed", None, "1.5"),
        ("above_need", 2, "4.1"),
    ]


def test_the_2022_editions_need_a_gas_contract_that_covers_the_offer(officer, alpha):
    auction = announced(officer, edition_code="2022-05")
    assert faults_of(lambda: offer(auction, alpha, STEP)) == [("no_gas_contract", None, "3.10")]
    contract_gas(alpha.unit, volume_m3=350 * 30)
    assert faults_of(lambda: offer(auction, alpha, (1, 5, 20), (2, 5, 11))) == [
        ("gas_contract_short", None, "3.10")
    ]
    assert offer(auction, alpha, (1, 5, 20), (2, 5, 10)).serial == 1


def test_an_auction_keeps_the_register_as_it_stood_at_closure_however_late_it_is_cleared(
    officer, alpha, beta, gamma
):
    auction = announced(officer)
    for provider in (alpha, beta, gamma):
        offer(auction, provider, (1, 100, 30))
    closes_at = auction.gate_closes_at
    declare(alpha.unit, pmax_mw=29, effective_at=closes_at - SECOND)
    StandingChange.objects.create(provider=beta, standing="suspended", effective_at=closes_at - SECOND)
    declare(gamma.unit, pmax_mw=29, effective_at=closes_at + SECOND)
    outcome = outcome_of(publish(auction, officer))
    assert (sorted(outcome.rulings.exclusions), [bidder.unit for bidder in outcome.bidders]) == (
        ["A1", "B1"],
        ["G1"],
    )
    assert alpha.admin.notices.filter(event="offer.excluded").exists()


@pytest.mark.parametrize(
    ("language", "reason"),
    [("en", "standing in the Register is: Suspended. (clause 2.4)"), ("uk", "(п. 2.4)")],
)
def test_an_exclusion_is_recorded_in_ukrainian_and_told_in_the_readers_language(
    clock, officer, beta, language, reason
):
    beta.admin.language = language
    beta.admin.save()
    auction = announced(officer)
    offer(auction, beta, (1, 100, 30))
    StandingChange.objects.create(provider=beta, standing="suspended", effective_at=auction.gate_closes_at)
    result = publish(auction, officer)
    clock.move_to(result.publication.published_at)
    assert outcome_of(result).rulings.exclusions["B1"].endswith("(п. 2.4)")
    assert reason in beta.admin.notices.get(event="offer.excluded").reason
    trader = pages_as(beta.admin)
    trader.cookies["django_language"] = language
    for tab in ("results", "offers"):
        assert reason in trader.get(f"/auctions/{auction.pk}/{tab}/").text
