from datetime import date

import pytest
import time_machine
from playwright.sync_api import expect

from auctions.details.models import Auction
from core.deadlines.sweep import sweep
from tests.support.auctions import announced
from tests.support.browser import PHONE, assert_accessible
from tests.support.cast import MONDAY, kyiv
from tests.support.trading import send_offer

pytestmark = pytest.mark.browser

LONG_DAY = date(2027, 10, 31)


@pytest.fixture
def running_clock():
    with time_machine.travel(MONDAY) as clock:
        yield clock


def draft_and_announce(desk):
    desk.goto("/")
    desk.get_by_role("link", name="New auction").click()
    desk.get_by_label("The gate opens").fill("2027-01-11T10:00")
    desk.get_by_label("The gate closes").fill("2027-01-11T12:00")
    desk.get_by_role("button", name="Save and add the need").click()
    expect(desk.get_by_role("alert")).to_be_focused()
    assert_accessible(desk)
    desk.get_by_role("link", name="Title: This field is required.").click()
    desk.keyboard.type("The long day")
    desk.get_by_role("button", name="Save and add the need").click()

    typed = desk.get_by_role("form", name="Type it")
    typed.get_by_label("First day").fill("2027-10-31")
    typed.get_by_label("Last day").fill("2027-10-31")
    typed.get_by_label("MW in every hour").fill("10")
    typed.get_by_role("button").click()
    desk.get_by_label("2027-10-31, hour 25").fill("25")
    assert_accessible(desk)
    desk.get_by_role("button", name="Save the need").click()

    expect(desk.get_by_text("Not ready", exact=True)).to_have_count(1)
    desk.get_by_role("link", name="Why the auction is needed").click()
    desk.get_by_label("Why the auction is needed").fill("A cold spell")
    desk.get_by_role("button", name="Save").click()
    desk.get_by_role("link", name="Announce", exact=True).click()
    desk.get_by_role("button", name="Announce").click()
    expect(desk.get_by_text("Gate open", exact=True)).to_be_visible()


def test_an_auction_runs_from_draft_through_a_tie_to_the_public_results(
    running_clock, browser_as, officer, alpha, beta, gamma
):
    desk = browser_as(officer)
    draft_and_announce(desk)
    auction = Auction.objects.get()

    for provider, volume in [(alpha, 10), (beta, 20), (gamma, 30)]:
        send_offer(
            browser_as(provider.admin), auction.pk, provider.unit.code, (LONG_DAY, 25, 2500_00, volume)
        )

    running_clock.move_to(kyiv("2027-01-11 12:00"))
    desk.get_by_role("link", name="Results", exact=True).click()
    expect(desk.get_by_text("the offers are being opened and cleared")).to_be_visible()
    sweep(now=kyiv("2027-01-11 12:00"))
    desk.get_by_role("link", name="Publish the results").click()
    desk.get_by_role("button", name="Publish the results").click()
    expect(desk.get_by_text("The results are published.")).to_be_visible()

    phone = browser_as(viewport=PHONE)
    phone.goto("/")
    phone.get_by_role("link", name="2027-001 The long day").click()
    expect(phone.get_by_role("img", name="Need against awards")).to_be_visible()
    assert_accessible(phone)
    phone.get_by_role("link", name="25 23:00–24:00").click()
    expect(phone.get_by_role("img", name="Merit order")).to_be_visible()
    expect(phone.locator("tbody td:nth-of-type(3)")).to_have_text(["5", "8", "12"])
    expect(
        phone.get_by_text(
            "25 MW left of 60 offered; the provider's share 4.17, rounded down to 4, plus 1 as first in time"
        )
    ).to_be_attached()
    assert_accessible(phone)


def test_an_officer_checks_an_amendment_before_it_is_published(running_clock, browser_as, officer):
    auction, desk = announced(officer), browser_as(officer)
    desk.goto(auction.get_absolute_url())
    desk.get_by_role("link", name="Amend the details").click()
    desk.get_by_label("The gate closes").fill("2027-01-11T15:00")
    desk.get_by_label("Reason").fill("Providers asked for time")
    desk.get_by_role("button", name="Continue").click()
    assert auction.versions.count() == 1
    desk.get_by_role("button", name="Publish the amendment").click()
    expect(desk.locator("table:not(.heat table)").get_by_role("rowheader")).to_have_text(
        ["The gate closes", "Time of the results"]
    )
    expect(desk.get_by_role("cell", name="2027-01-11 15:00")).to_be_visible()


def test_the_countdown_follows_the_servers_clock_not_the_visitors(running_clock, browser_as, officer, alpha):
    announced(officer)
    trader = browser_as(alpha.admin, timezone_id="America/Lima")
    trader.clock.install(time="2031-05-05T00:00:00Z")
    trader.goto("/")
    countdown = trader.get_by_role("region", name="The next gate").get_by_role("timer")
    expect(countdown).to_contain_text("01:5")
    assert (
        countdown.bounding_box()["y"] < trader.get_by_role("heading", name="What is due").bounding_box()["y"]
    )
