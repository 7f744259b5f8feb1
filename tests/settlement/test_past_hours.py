"""Each hour is settled by the version of the results that stood when it began."""

from datetime import date, timedelta

import pytest

from auctions.awards.binding import final_awards
from auctions.rules.reigns import Version, reigns
from auctions.rules.steps import HourNeed
from settlement.decades.models import Settlement
from tests.appeals.cases import filed, previewed, upheld
from tests.settlement.flow import THURSDAY, Flow, go, refused
from tests.support import auctions
from tests.support.cast import MONDAY, api_as, declare, kyiv, pages_as

TUESDAY, WEDNESDAY, FRIDAY, SATURDAY = (date(2027, 1, day) for day in (12, 13, 15, 16))
HOURS = [(TUESDAY, 10), (TUESDAY, 20), (WEDNESDAY, 10), (FRIDAY, 24), (SATURDAY, 1)]


def hours_of(provider):
    days = final_awards([provider.unit.pk], first_date=TUESDAY, last_date=SATURDAY)
    return [(day.date, hour) for day in days for hour, _price, _mw in day.steps]


@pytest.fixture
def appeal(clock, officer, alpha, beta):
    """Beta was cheaper in all five hours, but a slip in the Register excluded it. It appeals on Monday."""
    auction = auctions.announced(officer, need=[HourNeed(*hour, 100) for hour in HOURS])
    auctions.offer(auction, alpha, *[(*hour, 2000_00, 100) for hour in HOURS])
    auctions.offer(auction, beta, *[(*hour, 1900_00, 100) for hour in HOURS])
    declare(beta.unit, pmax_mw=20, effective_at=MONDAY + timedelta(hours=1))
    auctions.publish(auction, officer)
    return filed(auction, beta)


@pytest.mark.parametrize(
    ("upheld_at", "unreached"),
    [("2027-01-12 09:00", 0), ("2027-01-12 09:01", 1), ("2027-01-14 15:00", 4), ("2027-01-21 10:00", 5)],
    ids=["as the first hour begins", "before any is final", "after final results", "after delivery"],
)
def test_a_correction_reaches_only_the_hours_that_begin_once_it_stands(
    appeal, clock, officer, alpha, beta, upheld_at, unreached
):
    """After final results it stands only when its own appeal period ends: for Thursday's, on Friday at 24:00."""
    now = go(clock, upheld_at)
    preview = previewed(appeal, officer, now=now, reinstate=["B1"])
    assert preview.unreached == ((unreached, *HOURS[unreached - 1]) if unreached else None)
    upheld(appeal, officer, now=now, reinstate=["B1"])
    go(clock, "2027-01-25 10:00")
    assert (hours_of(alpha), hours_of(beta)) == (HOURS[:unreached], HOURS[unreached:])
    assert Settlement.objects.filter(provider=beta).exists() == (unreached < 5)


def test_the_provider_that_delivered_is_paid_and_the_reinstated_one_only_for_its_own_hour(
    appeal, clock, officer, settler, alpha, beta, quick_pdfs
):
    """Each hour is 100 MWh at the cost price of 1458.96, or 175,075.20 with VAT."""
    upheld(appeal, officer, now=go(clock, "2027-01-14 15:00"), reinstate=["B1"])
    go(clock, THURSDAY)
    fuel = {"quantity": "200000", "certified_quantity": "300000"}
    for provider, hours in ((alpha, 4), (beta, 1)):
        flow = Flow(provider, settler)
        flow.prices()
        flow.inputs_for(provider.unit.code, [(*hour, 100) for hour in HOURS], **fuel)
        assert flow.issue().issued.gross == hours * 175_075_20


def test_the_preview_and_the_results_say_which_hours_a_correction_cannot_reach(appeal, clock, officer):
    now, words = go(clock, "2027-01-14 15:00"), "reach: 4, up to and including hour 24 of 2027-01-15."
    typed = {"reinstate": ["B1"], "reason": "A slip", "answer": "Agreed"}
    assert words in pages_as(officer).post(f"/appeals/{appeal.pk}/uphold/", typed).text
    answer = api_as(officer).post(f"/api/v1/appeals/{appeal.pk}/preview/", typed).json()
    assert answer["unreached"] == {"hours": 4, "last_date": "2027-01-15", "last_hour": 24}
    upheld(appeal, officer, now=now, reinstate=["B1"])
    for page in ("results/", "results/changes/2/"):
        assert words in pages_as().get(f"/auctions/{appeal.auction_id}/{page}").text


def test_an_excluded_offer_loses_past_hours_only_where_the_operator_says_so_with_its_ground(
    appeal, clock, officer, alpha, beta
):
    step = {"appeal": appeal, "officer": officer, "now": go(clock, "2027-01-14 15:00"), "reinstate": ["B1"]}
    assert refused(previewed, forfeit=["A1"], forfeit_ground="Fraud", **step).faults[0].code == "not_excluded"
    assert refused(previewed, exclude=["A1"], forfeit=["A1"], **step).faults[0].field == "forfeit_ground"
    upheld(exclude=["A1"], forfeit=["A1"], forfeit_ground="It had no gas", **step)
    assert hours_of(alpha) == HOURS
    go(clock, THURSDAY)
    assert (hours_of(alpha), hours_of(beta)) == ([], HOURS[4:])
    page = pages_as().get(f"/auctions/{appeal.auction_id}/results/").text
    assert "A1 also loses the hours that earlier versions gave it: It had no gas" in page


def test_a_version_that_is_replaced_before_it_is_final_never_stands_after_final_results():
    at = [kyiv(f"2027-01-{day}") for day in range(11, 17)]
    versions = [
        Version(1, at[0], None),
        Version(2, at[1], at[2]),
        Version(3, at[3], None),
        Version(4, at[4], at[5]),
    ]
    assert reigns(versions) == [(1, at[0], at[1]), (2, at[1], at[5]), (4, at[5], None)]


def test_the_hours_of_a_reign_follow_the_clock_change():
    long_day, since = date(2026, 10, 25), kyiv("2026-10-25 05:00")
    before, after = reigns([Version(1, kyiv("2026-10-20"), None), Version(2, since, None)])
    assert (before.hours_of(long_day), after.hours_of(long_day)) == (range(1, 7), range(7, 26))
