"""The usual auction needs 100 MW in hour 1 of Friday and 25 in hour 2. Alpha covers all but 40 of the first."""

from datetime import timedelta

import pytest
from django.urls import reverse

from auctions.awards.binding import holdings_to_settle
from auctions.details.models import Auction
from auctions.details.services import cancel
from auctions.revisions.services import confirm_revision
from auctions.rules.steps import HourNeed
from core.accounts.roles import Role
from core.cautions import noting
from core.deadlines.sweep import sweep
from tests.appeals.cases import AFTERNOON, filed, give_gas, proposed, upheld
from tests.series.cases import at, tasks, told
from tests.support.auctions import DAY, SECOND, announced, close, offer, publish
from tests.support.cast import api_as, kyiv, make_user, pages_as


@pytest.fixture
def auction(clock, officer, alpha):
    auction = announced(officer)
    offer(auction, alpha, (1, 2000_00, 60), (2, 2000_00, 25))
    clock.move_to(AFTERNOON)
    return auction


def again(auction, officer, **body):
    return api_as(officer).post(f"/api/v1/auctions/{auction.pk}/shortfall/", body or None)


def need_in(answer):
    return [(hour["hour"], hour["volume_mw"]) for hour in answer.json()["need"]]


def cover_task(officer, now=AFTERNOON):
    return dict(tasks(officer, now)).get("shortfall.cover")


def test_a_shortfall_shows_before_publishing_to_staff_alone_and_cannot_be_auctioned_yet(auction, officer):
    close(auction)
    for route in ("results", "results-publish"):
        assert (
            "Uncovered: 40 MW·h, or 32 % of the need"
            in pages_as(officer).get(reverse(route, args=[auction.pk])).text
        )
    assert need_in(api_as(officer).get(reverse("api-shortfall", args=[auction.pk]))) == [(1, 40)]
    assert "Uncovered" not in pages_as().get(auction.get_absolute_url()).text
    assert (again(auction, officer).json()["error"]["code"], cover_task(officer)) == ("no_results", None)


def test_a_shortfall_raises_a_task_and_becomes_one_auction_linked_both_ways(auction, officer):
    publish(auction, officer)
    assert cover_task(officer) == kyiv("2027-01-14 23:30")
    assert told(officer, "shortfall.found")[0].outcome == "40 MW·h can still be bought."
    first, second = again(auction, officer), again(auction, officer)
    draft = first.json()
    assert (first.status_code, second.status_code, second.json()["id"]) == (201, 200, draft["id"])
    assert (draft["status"], need_in(first), draft["shortfall_of"]) == ("draft", [(1, 40)], str(auction.pk))

    def links():
        return api_as().get(reverse("api-auction", args=[auction.pk])).json()["shortfall_auctions"]

    assert (links(), cover_task(officer) is not None) == ([], True)
    assert api_as(officer).post(reverse("api-auction-publish", args=[draft["id"]])).json()["status"] == "open"
    assert (links(), cover_task(officer)) == ([draft["id"]], None)
    results, rerun = reverse("results", args=[auction.pk]), reverse("auction", args=[draft["id"]])
    assert f'href="{rerun}"' in pages_as().get(results).text
    assert f'href="{results}"' in pages_as().get(rerun).text
    assert again(auction, officer).json()["error"]["code"] == "already_auctioned"

    cancel(auction=Auction.objects.get(pk=draft["id"]), reason="A slip", actor=officer, now=AFTERNOON)
    assert (cover_task(officer) is not None, need_in(again(auction, officer))) == (True, [(1, 40)])


def test_results_that_cover_the_need_raise_nothing(auction, officer, beta):
    offer(auction, beta, (1, 2100_00, 40))
    publish(auction, officer)
    assert (cover_task(officer), again(auction, officer).json()["error"]["code"]) == (None, "no_shortfall")


def test_a_correction_adds_only_what_no_auction_asks_for_and_reports_what_is_bought_twice(
    auction, officer, alpha
):
    publish(auction, officer)
    again(auction, officer, announce=True)
    upheld(filed(auction, alpha), officer, exclude=["A1"])
    assert cover_task(officer) is not None
    second = again(auction, officer, announce=True)
    assert need_in(second) == [(1, 60), (2, 25)]
    with noting() as cautions:
        upheld(filed(auction, alpha), officer, reinstate=["A1"])
    assert ["buys 85 MW·h more" in each.message for each in cautions] == [True]
    assert [notice.url for notice in told(officer, "shortfall.overbought")] == [
        f"/auctions/{second.json()['id']}/"
    ]
    assert cover_task(officer) is None


def test_a_late_correction_uncovers_only_the_hours_that_it_settles(clock, officer, alpha):
    days = [DAY, DAY + timedelta(days=4)]
    auction = announced(officer, need=[HourNeed(day, 12, 50) for day in days])
    offer(auction, alpha, *((day, 12, 2000_00, 50) for day in days))
    publish(auction, officer)
    clock.move_to(now := at("14 10:00"))
    revision = proposed(auction, officer, now=now, exclude=["A1"])
    confirm_revision(revision=revision, actor=make_user(Role.AUCTION_OFFICER), now=now)
    # The correction stands only from Friday 24:00, so Alpha keeps Friday's award.
    assert again(auction, officer).json()["need"] == [{"date": "2027-01-19", "hour": 12, "volume_mw": 50}]


def test_hours_that_can_no_longer_be_bought_are_left_out_and_the_task_ends_with_the_last(
    clock, officer, alpha
):
    auction = announced(officer, need=[HourNeed(DAY, hour, 10) for hour in (1, 2, 3)])
    publish(auction, officer)
    clock.move_to(now := at("14 23:40"))
    assert cover_task(officer, now) == kyiv("2027-01-15 01:30")
    answer = again(auction, officer)
    assert (need_in(answer), answer.json()["blockers"]) == ([(2, 10), (3, 10)], [])
    assert (answer.json()["gate_closes_at"], answer.json()["warnings"][0]["code"]) == (
        "2027-01-15T00:45:00+02:00",
        "hours_begun",
    )
    assert need_in(again(auction, officer, gate_closes_at="2027-01-15T01:00")) == [(3, 10)]
    assert again(auction, officer, gate_closes_at="2027-01-15T02:00").status_code == 400
    clock.move_to(now := at("15 01:30"))
    assert (cover_task(officer, now), again(auction, officer).json()["error"]["code"]) == (
        None,
        "hours_passed",
    )


def test_the_latest_possible_auction_still_publishes_itself_before_its_hour_begins(clock, officer, alpha):
    auction = announced(officer, need=[HourNeed(DAY, 1, 10)], publishes_itself=True)
    publish(auction, officer)
    clock.move_to(kyiv("2027-01-14 23:29"))
    rerun = Auction.objects.get(pk=again(auction, officer, announce=True).json()["id"])
    offer(rerun, alpha, (1, 2000_00, 10))
    sweep(now=rerun.results_at + 5 * SECOND)
    [held] = holdings_to_settle([alpha.unit.pk], first_date=DAY, last_date=DAY)
    assert held.won_mw == {1: 10}


def test_an_officer_may_leave_a_shortfall_uncovered_with_a_reason_for_staff(auction, officer):
    publish(auction, officer)
    pages_as(officer).post(reverse("shortfall-leave", args=[auction.pk]), {"reason": "Imports cover it"})
    assert cover_task(officer) is None
    seen = [
        "Imports cover it" in pages_as(user).get(auction.get_absolute_url()).text for user in (officer, None)
    ]
    assert seen == [True, False]


def test_under_2022_a_shortfall_is_auctioned_while_the_offers_are_still_sealed(clock, officer, alpha):
    give_gas(alpha)
    auction = announced(officer, edition_code="2022-05")
    offer(auction, alpha, (1, 2000_00, 60))
    publish(auction, officer)
    answer = again(auction, officer)
    assert (need_in(answer), answer.json()["edition"]) == ([(1, 40), (2, 25)], "2022-05")


@pytest.fixture
def failed_rerun(auction, officer, alpha, beta):
    """Beta would have covered the 40 MW, but is excluded. The auction for them gets no offer."""
    offer(auction, beta, (1, 2100_00, 40))
    publish(auction, officer)
    upheld(filed(auction, alpha), officer, exclude=["B1"])
    rerun = Auction.objects.get(pk=again(auction, officer, announce=True).json()["id"])
    publish(rerun, officer)
    return rerun


def test_a_reruns_shortfall_comes_and_goes_with_corrections_of_its_source(
    clock, auction, failed_rerun, officer, beta
):
    clock.move_to(now := at("11 18:00"))
    assert cover_task(officer, now) is not None
    upheld(filed(auction, beta, now=now), officer, now=now, reinstate=["B1"])
    assert again(failed_rerun, officer).json()["error"]["code"] == "no_shortfall"
    assert (cover_task(officer, at("11 18:00")), told(officer, "shortfall.overbought")) == (None, [])
    upheld(filed(auction, beta, now=now), officer, now=now, exclude=["B1"])
    assert cover_task(officer, at("11 18:00")) is not None
    assert need_in(again(failed_rerun, officer)) == [(1, 40)]


def test_a_correction_reports_an_open_auction_two_reruns_away(clock, auction, failed_rerun, officer, beta):
    clock.move_to(now := at("11 18:00"))
    third = again(failed_rerun, officer, announce=True).json()["id"]
    with noting() as cautions:
        upheld(filed(auction, beta, now=now), officer, now=now, reinstate=["B1"])
    assert ["buys 40 MW·h more" in each.message for each in cautions] == [True]
    assert [notice.url for notice in told(officer, "shortfall.overbought")] == [f"/auctions/{third}/"]


def sold_twice(clock, officer, alpha, **details):
    """Alpha's 200 MW win 150 in each of two auctions. The first is published, and the second has 100 too many."""
    give_gas(alpha)
    both = [announced(officer, need=[HourNeed(DAY, 1, 150)], **details) for _twice in range(2)]
    for auction in both:
        offer(auction, alpha, (1, 1000_00, 150))
    publish(both[0], officer)
    clock.move_to(AFTERNOON)
    return both


def uncovered_in(auction, officer):
    return need_in(api_as(officer).get(reverse("api-shortfall", args=[auction.pk])))


def test_what_a_plant_had_already_sold_is_uncovered_until_a_correction_frees_it(clock, officer, alpha):
    first, second = sold_twice(clock, officer, alpha)
    assert uncovered_in(second, officer) == [(1, 100)]
    publish(second, officer)
    assert (uncovered_in(first, officer), cover_task(officer) is not None) == ([], True)
    rerun = again(second, officer, announce=True)
    assert need_in(rerun) == [(1, 100)]
    upheld(filed(first, alpha), officer, exclude=["A1"])
    assert uncovered_in(second, officer) == []
    assert [each.url for each in told(officer, "shortfall.overbought")] == [
        f"/auctions/{rerun.json()['id']}/"
    ]


def test_a_sealed_award_uncovers_nothing_until_it_is_disclosed(clock, officer, alpha):
    _first, second = sold_twice(clock, officer, alpha, edition_code="2022-05")
    assert uncovered_in(second, officer) == []
    publish(second, officer)
    assert (uncovered_in(second, officer), cover_task(officer)) == ([], None)
    clock.move_to(now := at("13 00:00"))
    assert (uncovered_in(second, officer), cover_task(officer, now) is not None) == ([(1, 100)], True)
    assert [each.outcome for each in told(officer, "shortfall.found")] == ["100 MW·h can still be bought."]
