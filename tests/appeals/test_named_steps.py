from datetime import timedelta

import pytest
from django.urls import reverse

from auctions.appeals.models import Appeal
from auctions.rules.steps import HourNeed
from core.deadlines.sweep import sweep
from core.rules.trading_time import TradingHour
from tests.appeals.cases import AFTERNOON, filed, published, upheld
from tests.support.auctions import DAY, announced, publish
from tests.support.cast import api_as, pages_as

pytestmark = pytest.mark.usefixtures("clock")


def steps_for(user, appeal):
    [hour] = api_as(user).get(reverse("api-appeal-steps", args=[appeal.pk])).json()["results"]
    return [
        (each["step"]["unit"], each["step"]["accepted_mw"], each["explanation"]) for each in hour["steps"]
    ]


def test_an_appeal_shows_the_steps_that_it_names_as_the_appealed_version_explains_them(
    officer, alpha, beta, gamma
):
    auction = published(officer, alpha, beta, gamma)
    body = {"grounds": "A repair", "units": ["G1", "B1"], "hours": [{"date": str(DAY), "hour": 1}]}
    answer = api_as(gamma.admin).post(reverse("api-auction-appeals", args=[auction.pk]), body).json()
    assert (answer["units"], answer["hours"]) == (["B1", "G1"], body["hours"])
    appeal = Appeal.objects.get()
    upheld(appeal, officer, exclude=["B1"])
    lost = "Not accepted: 120 MW were offered more cheaply, and the need is 100 MW."
    part = "Accepted in part: cheaper offers cover 60 MW of the 100 needed, which leaves 40."
    assert steps_for(officer, appeal) == [("B1", 40, part), ("G1", 0, lost)]
    assert lost in pages_as(officer).get(appeal.get_absolute_url()).text
    assert "units" not in api_as().get(reverse("api-auction-appeals", args=[auction.pk])).text
    excluded = filed(auction, beta, hours=[TradingHour(DAY, 1)])
    assert "The offer of B1 is excluded" in pages_as(officer).get(excluded.get_absolute_url()).text


def test_under_2022_named_steps_stay_sealed_from_the_officer_and_the_rival_until_the_results_are_final(
    clock, officer, alpha, beta
):
    auction = published(officer, alpha, beta, edition_code="2022-05")
    clock.move_to(AFTERNOON)
    appeal = filed(auction, beta, units=["A1", "B1"])
    assert (steps_for(officer, appeal), steps_for(beta.admin, appeal)) == ([], [("B1", 40, "")])
    page = pages_as(officer).get(appeal.get_absolute_url()).text
    assert ("need 100 MW, offered 120" in page, "1,000.00" in page, "2,000.00" in page) == (
        True,
        False,
        False,
    )
    assert "1,000.00" not in pages_as(beta.admin).get(appeal.get_absolute_url()).text
    clock.move_to(auction.appeal_due_at)
    sweep(now=auction.appeal_due_at)
    assert [step[:2] for step in steps_for(officer, appeal)] == [("A1", 60), ("B1", 40)]


def test_the_form_names_hours_of_chosen_days_and_refuses_what_the_auction_lacks(officer, alpha):
    days = [DAY, DAY + timedelta(days=1)]
    auction = announced(officer, need=[HourNeed(day, hour, 10) for day in days for hour in (8, 9, 10, 19)])
    publish(auction, officer)
    client, address = pages_as(alpha.admin), reverse("appeal-new", args=[auction.pk])
    form = {"grounds": "Kept out", "units": ["A1"], "days": [str(days[1])]}
    for hours, cause in [("8-11", "these hours: 11."), ("eight", "“eight” is not"), ("9-8", "“9-8” is not")]:
        assert cause in client.post(address, form | {"hours": hours}).context["form"].errors["hours"][0]
    assert "<dd>2027-01-16</dd>" in client.post(address, form | {"hours": "8 – 9, 19"}).text
    page = client.post(address, form | {"hours": "8 – 9, 19", "confirmed": 1}, follow=True)
    assert "2027-01-16, hours 8–9; 2027-01-16, hour 19" in page.text
    body = {"grounds": "Other", "units": ["X9"], "hours": [{"date": str(DAY), "hour": 1}]}
    refusal = (
        api_as(alpha.admin).post(reverse("api-auction-appeals", args=[auction.pk]), body).json()["error"]
    )
    assert [fault["code"] for fault in refusal["faults"]] == ["unknown_unit", "hour_not_in_auction"]
