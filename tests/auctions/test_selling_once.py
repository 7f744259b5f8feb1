"""A megawatt is sold once, whichever auction, unit or owner it is offered under. Each plant has 200 MW."""

from datetime import timedelta

import pytest

from auctions.awards.binding import final_awards
from auctions.paper import desk, opening
from auctions.rules.steps import HourNeed, Step
from core.deadlines.sweep import sweep
from core.notices.models import Notice
from providers.applications import drafting
from providers.register.models import Unit
from providers.register.standing import change_standing
from tests.appeals.cases import filed, previewed, scan, upheld
from tests.providers.steps import Applicant, joined, new_eic
from tests.settlement.flow import refused, told
from tests.support.auctions import DAY, SECOND, announced, close, contract_gas, finalise, offer, publish
from tests.support.cast import MONDAY, api_as, consent_in, kyiv, make_unit, make_user, pages_as

NEED = [HourNeed(DAY, 1, 300), HourNeed(DAY, 2, 300)]
AFTERNOON = kyiv("2027-01-11 13:00")


def won(officer, provider, volume_mw, *, unit=None, **details):
    auction = announced(officer, need=NEED, **details)
    offer(auction, provider, (1, 1000_00, volume_mw), unit=unit)
    publish(auction, officer)
    return auction


def room(officer, provider, unit=None, *, tries=(200, 150, 100, 51, 50, 1), **details):
    """The most of these that a later auction takes for hour 1."""
    later = announced(officer, now=AFTERNOON, need=NEED, **details)
    body = {"fuel": "gas"}
    address = f"/api/v1/auctions/{later.pk}/offers/{(unit or provider.unit).code}/"
    for volume_mw in tries:
        steps = [{"date": str(DAY), "hour": 1, "price": "5.00", "volume_mw": volume_mw}]
        answer = api_as(provider.admin).put(address, body | {"steps": steps})
        if answer.status_code == 200:
            return volume_mw
        assert [fault["code"] for fault in answer.json()["error"]["faults"]] == ["above_pmax_with_awards"]
    return 0


@pytest.fixture(autouse=True)
def afternoon(clock):
    clock.move_to(AFTERNOON)


def redeclare_as_blocks(provider, registrar, **pmax_mw):
    change = Applicant(provider.admin, now=AFTERNOON - SECOND)
    drafting.remove_unit(code=provider.unit.code, **change.step)
    for code, mw in pmax_mw.items():
        drafting.save_unit(unit=change.unit(code, is_block=True, pmax_mw=mw, pmin_mw=1), **change.step)
    change.send().approved(registrar)
    return [Unit.objects.get(code=code) for code in pmax_mw]


def sell(seller, registrar, now=AFTERNOON - SECOND):
    change_standing(provider=seller, standing="removed", actor=registrar, reason="Sold", now=now)
    return joined(registrar, "N1", eic=seller.unit.eic, now=now, gas_m3_per_mwh="350")


def test_published_awards_count_towards_pmax_hour_by_hour(officer, alpha):
    won(officer, alpha, 150)
    later = announced(officer, now=AFTERNOON, need=NEED)
    refusal = refused(offer, later, alpha, (1, 5, 30), (1, 6, 21), (2, 5, 200))
    assert [(each.code, each.hour, each.clause) for each in refusal.faults] == [
        ("above_pmax_with_awards", 1, "4.3")
    ]
    assert offer(later, alpha, (1, 5, 30), (1, 6, 20), (2, 5, 200)).serial == 1


def test_a_companys_own_sealed_awards_count_too(officer, alpha):
    contract_gas(alpha.unit)
    won(officer, alpha, 150, edition_code="2022-05")
    assert room(officer, alpha, edition_code="2022-05") == 50


def test_a_stations_awards_count_against_its_blocks_together(officer, registrar):
    provider = joined(registrar, "S1")
    won(officer, provider, 50)
    first, second = redeclare_as_blocks(provider, registrar, B1=100, B2=100)
    auction = announced(officer, now=AFTERNOON, gate_closes_at=AFTERNOON + SECOND, need=NEED)
    offer(auction, provider, (1, 5, 100), unit=first)
    publish(auction, officer)
    assert room(officer, provider, second, tries=(100, 51, 50)) == 50


def test_one_blocks_awards_leave_another_block_free(officer, alpha):
    first = make_unit(alpha, "BL1", is_block=True)
    won(officer, alpha, 200, unit=first)
    assert room(officer, alpha, make_unit(alpha, "BL2", is_block=True, station=first.station)) == 200


def test_a_sold_plant_keeps_its_awards_and_its_fuel(officer, registrar):
    seller = joined(registrar, "S1", eic=new_eic())
    won(officer, seller, 150)
    buyer = sell(seller, registrar)
    assert room(officer, buyer) == 50
    later = announced(officer, now=AFTERNOON, need=NEED)
    assert {each.code for each in refused(offer, later, buyer, (2, 5, 10), fuel="mazut").faults} == {
        "other_fuel"
    }


def test_a_seller_cannot_free_the_plant_by_changing_its_eic(officer, registrar):
    eic = new_eic()
    seller = joined(registrar, "S1", eic=eic)
    won(officer, seller, 150)
    change = Applicant(seller.admin, now=AFTERNOON - SECOND)
    drafting.save_unit(unit=change.unit("S1", eic=new_eic()), replacing="S1", **change.step)
    change.send().approved(registrar)
    assert room(officer, joined(registrar, "N1", eic=eic, now=AFTERNOON - SECOND)) == 50


def test_another_owners_sealed_award_refuses_nothing_and_reaches_the_officer_once_disclosed(
    officer, registrar
):
    seller = joined(registrar, "S1", eic=new_eic(), gas_m3_per_mwh="350")
    contract_gas(seller.unit)
    sealed = won(officer, seller, 200, edition_code="2022-05")
    buyer = sell(seller, registrar)
    later = announced(officer, now=AFTERNOON, need=NEED)
    steps = [{"date": str(DAY), "hour": 1, "price": "5.00", "volume_mw": 200}]
    answer = api_as(buyer.admin).put(
        f"/api/v1/auctions/{later.pk}/offers/N1/", {"fuel": "mazut", "steps": steps}
    )
    assert (answer.status_code, answer.json()["warnings"]) == (200, [])
    publish(later, officer)

    def clashes():
        return [
            each["code"]
            for each in api_as(officer).get(f"/api/v1/auctions/{later.pk}/results/").json()["clashes"]
        ]

    assert (clashes(), told(officer, "results.oversold")) == ([], 0)
    sweep(now=sealed.appeal_due_at)
    assert (clashes(), told(officer, "results.oversold")) == (["oversold", "other_fuel"], 1)
    assert final_awards([buyer.unit.pk], first_date=DAY, last_date=DAY) == []


@pytest.fixture
def open_together(officer, alpha):
    """Alpha offers 150 MW in each. The first is published, and the second has closed."""
    first = announced(officer, need=NEED)
    second = announced(
        officer,
        need=NEED,
        gate_closes_at=MONDAY + timedelta(hours=2, minutes=10),
        results_at=AFTERNOON,
        publishes_itself=True,
    )
    offer(first, alpha, (1, 1000_00, 150))
    offer(second, alpha, (1, 2000_00, 30), (1, 3000_00, 120), (2, 2000_00, 200))
    publish(first, officer)
    close(second)
    return first, second


def test_an_offer_in_two_open_auctions_is_taken_with_a_warning(officer, alpha, clock):
    first, second = announced(officer, now=AFTERNOON), announced(officer, now=AFTERNOON)
    offer(first, alpha, (1, 5, 200))
    steps = [{"date": str(DAY), "hour": 1, "price": "5.00", "volume_mw": 200}]
    answer = api_as(alpha.admin).put(
        f"/api/v1/auctions/{second.pk}/offers/A1/", {"fuel": "gas", "steps": steps}
    )
    assert [each["code"] for each in answer.json()["warnings"]] == ["offered_elsewhere"]


def test_the_later_of_two_auctions_open_together_shows_the_excess_and_waits_for_an_officer(
    open_together, officer
):
    first, second = open_together
    sweep(now=AFTERNOON)
    second.refresh_from_db()
    assert (second.status(AFTERNOON), told(officer, "results.oversold")) == ("closed", 1)
    excess = f"№ {first.number} (A1), this award exceeds its Pmax by 100 MW·h"
    client, address = pages_as(officer), f"/auctions/{second.pk}/results/"
    assert excess in client.get(address).text
    asked = client.post(f"{address}publish/")
    assert (
        excess in asked.text,
        second.results.get().version,
        hasattr(second.results.get(), "publication"),
    ) == (True, 1, False)
    client.post(f"{address}publish/", consent_in(asked))
    assert excess in pages_as().get(address).text
    assert "exceeds its Pmax" not in pages_as().get(f"/auctions/{first.pk}/results/").text


def test_the_api_publishes_an_excess_with_a_warning_and_its_dearest_steps_are_not_paid(
    open_together, officer, alpha
):
    first, second = open_together
    answer = api_as(officer).post(f"/api/v1/auctions/{second.pk}/results/publish/")
    assert [(each["code"], each["unit"], each["hour"]) for each in answer.json()["warnings"]] == [
        ("oversold", "A1", 1)
    ]
    sweep(now=kyiv("2027-01-13"))
    assert {
        day.auction_number: day.steps for day in final_awards([alpha.unit.pk], first_date=DAY, last_date=DAY)
    } == {
        first.number: [[1, 1000_00, 150]],
        second.number: [[1, 2000_00, 30], [1, 3000_00, 20], [2, 2000_00, 200]],
    }


def test_of_sealed_awards_that_clash_the_officer_learns_no_unit_or_volume(officer, alpha):
    contract_gas(alpha.unit)
    first, second = (announced(officer, need=NEED, edition_code="2022-05") for _twice in range(2))
    for auction in (first, second):
        offer(auction, alpha, (1, 1000_00, 150))
    publish(first, officer)
    [warning] = api_as(officer).post(f"/api/v1/auctions/{second.pk}/results/publish/").json()["warnings"]
    assert (warning["code"], "unit" in warning, any(map(str.isdigit, warning["message"]))) == (
        "oversold",
        False,
        False,
    )
    assert api_as().get(f"/api/v1/auctions/{second.pk}/results/").json()["clashes"] == []


def test_a_corrections_preview_shows_what_a_loser_has_sold_since(officer, alpha, beta):
    auction = announced(officer, need=[HourNeed(DAY, 1, 200)])
    offer(auction, alpha, (1, 1000_00, 200))
    offer(auction, beta, (1, 2000_00, 200))
    publish(auction, officer)
    won(officer, beta, 150, now=AFTERNOON)
    now = kyiv("2027-01-11 16:00")
    preview = previewed(filed(auction, beta, now=now), officer, now=now, exclude=["A1"])
    assert [(each.code, each.unit, "150 MW·h" in each.message) for each in preview.clashes] == [
        ("oversold", "B1", True)
    ]


@pytest.mark.parametrize("standing", ["suspended", "removed"])
def test_taking_a_provider_with_live_awards_off_the_register_asks_and_tells_the_officers(
    officer, registrar, alpha, standing
):
    auction = won(officer, alpha, 150)
    client, typed = pages_as(registrar), {"reason": "Sold", "confirmed": "1"}
    address = f"/providers/{alpha.pk}/{'suspend' if standing == 'suspended' else 'remove'}/"
    asked = client.post(address, typed)
    alpha.refresh_from_db()
    assert (alpha.standing, "has sold 150 MW·h more" in asked.text, told(officer, "results.unit_left")) == (
        "registered",
        True,
        0,
    )
    client.post(address, typed | consent_in(asked))
    alpha.refresh_from_db()
    assert alpha.standing == standing
    assert Notice.objects.get(user=officer, event="results.unit_left").reason == f"A1: № {auction.number}"


@pytest.mark.parametrize(
    ("pmax_mw", "short_mwh"), [(0, 150), (100, 50), (150, 0)], ids=["retired", "lower", "enough"]
)
def test_retiring_a_unit_or_lowering_its_pmax_below_its_awards_warns_both_sides(
    officer, registrar, pmax_mw, short_mwh
):
    provider = joined(registrar, "S1")
    won(officer, provider, 150)
    change = Applicant(provider.admin, now=AFTERNOON)
    if pmax_mw:
        drafting.save_unit(unit=change.unit("S1", pmax_mw=pmax_mw), replacing="S1", **change.step)
    else:
        drafting.remove_unit(code="S1", **change.step)
        drafting.save_unit(unit=change.unit("S1-B1", is_block=True), **change.step)
    change.attach()
    for person, step in ((provider.admin, "submit"), (registrar, "approve")):
        answer = api_as(person).post(f"/api/v1/applications/{change.application.pk}/{step}/")
        warned = [each["message"] for each in answer.json()["warnings"] if each["code"] == "live_awards"]
        assert [f"sold {short_mwh} MW·h more" in message for message in warned] == [True] * bool(short_mwh)
    assert told(officer, "results.unit_left") == bool(short_mwh)


def test_awards_that_have_been_delivered_warn_nobody(officer, registrar, alpha, clock):
    auction = announced(officer)
    offer(auction, alpha, (1, 5, 100))
    finalise(auction, officer)
    clock.move_to(kyiv("2027-01-15 00:01"))
    answer = api_as(registrar).post(
        f"/api/v1/providers/{alpha.pk}/standing/", {"standing": "removed", "reason": "Sold"}
    )
    assert answer.json()["warnings"] == []


def test_hours_that_began_before_late_results_have_no_award(officer, alpha, clock):
    auction = announced(officer, need=NEED)
    offer(auction, alpha, (1, 1000_00, 100), (2, 1000_00, 100))
    close(auction)
    clock.move_to(kyiv("2027-01-15 00:00") + SECOND)
    answer = api_as(officer).post(f"/api/v1/auctions/{auction.pk}/results/publish/").json()
    assert ([each["code"] for each in answer["warnings"]], answer["unreached"]["hours"]) == (
        ["hours_begun"],
        1,
    )
    sweep(now=kyiv("2027-01-19"))
    assert [day.steps for day in final_awards([alpha.unit.pk], first_date=DAY, last_date=DAY)] == [
        [[2, 1000_00, 100]]
    ]
    assert (
        "have no award: 1, up to and including hour 1"
        in pages_as().get(f"/auctions/{auction.pk}/results/").text
    )


def test_what_a_correction_adds_to_an_hour_yields_to_an_earlier_award_elsewhere(officer, alpha, beta):
    auction = announced(officer, need=[HourNeed(DAY, 1, 200), HourNeed(DAY, 2, 200)])
    offer(auction, alpha, (1, 500_00, 200))
    offer(auction, beta, (1, 1400_00, 200), (2, 1400_00, 200))
    publish(auction, officer)
    other, now = won(officer, beta, 150, now=AFTERNOON), kyiv("2027-01-11 16:00")
    upheld(filed(auction, beta, now=now), officer, now=now, exclude=["A1"])
    sweep(now=kyiv("2027-01-13"))
    days = final_awards([beta.unit.pk], first_date=DAY, last_date=DAY)
    assert sorted((day.auction_number, *step) for day in days for step in day.steps) == [
        (auction.number, 1, 1400_00, 50),
        (auction.number, 2, 1400_00, 200),
        (other.number, 1, 1000_00, 150),
    ]


@pytest.mark.parametrize("edition", ["2023-01", "2022-05"])
def test_a_winner_removed_before_its_awards_were_disclosed_is_reported_once_they_are(
    officer, registrar, alpha, edition
):
    contract_gas(alpha.unit)
    auction = announced(officer, need=NEED, edition_code=edition)
    offer(auction, alpha, (1, 1000_00, 150))
    close(auction)
    change_standing(provider=alpha, standing="removed", actor=registrar, reason="Sold", now=AFTERNOON)
    warnings = api_as(officer).post(f"/api/v1/auctions/{auction.pk}/results/publish/").json()["warnings"]
    assert [each["code"] for each in warnings] == ["live_awards"] * (edition == "2023-01")
    sweep(now=kyiv("2027-01-13"))
    assert told(officer, "results.unit_left") == 1


@pytest.mark.parametrize(("edition", "is_rejected"), [("2023-01", True), ("2022-05", False)])
def test_a_paper_offer_is_rejected_only_for_awards_that_are_disclosed(officer, alpha, edition, is_rejected):
    contract_gas(alpha.unit)
    won(officer, alpha, 150, edition_code=edition)
    auction = announced(officer, now=AFTERNOON, need=NEED, venue="paper", edition_code=edition)
    step, agent = (
        {"actor": officer, "now": AFTERNOON},
        {"name": "Agent", "authority": "Power", "passport_seen": True},
    )
    person = desk.register_representative(auction=auction, provider=alpha, **agent, **step)
    envelope = desk.register_envelope(representative=person, unit=alpha.unit, **step)
    step = {"actor": officer, "now": auction.gate_closes_at}
    opening.open_envelope(envelope=envelope, **step)
    marks = {"is_signed": True, "signer_name": "The Director", "sheet_date": AFTERNOON.date()}
    opening.enter_sheet(envelope=envelope, fuel="gas", steps=[Step(DAY, 1, 5, 51)], **marks, **step)
    opening.confirm_sheet(envelope=envelope, entry=1, **step | {"actor": make_user("auction_officer")})
    opening.attach_recording(auction=auction, file=scan("film.mp4"), **step)
    opening.finish_opening(auction=auction, **step)
    envelope.refresh_from_db()
    assert bool(envelope.rejection) == is_rejected
