"""Three days of a series in Chromium. The officer sets it up on Monday, and next clicks on Thursday."""

import pytest
import time_machine
from playwright.sync_api import expect

from auctions.details.models import Auction
from core.audit.models import AuditEntry
from tests.appeals.cases import awards
from tests.series.cases import EVENING, at, auction_for
from tests.support.auctions import offer
from tests.support.browser import PHONE, assert_accessible
from tests.support.cast import MONDAY, kyiv

pytestmark = pytest.mark.browser


def start_series(desk):
    desk.goto("/series/")
    desk.get_by_role("link", name="New series").click()
    desk.get_by_label("Title").fill("Evening reserve")
    desk.get_by_label("Why the auction is needed").fill("The evening peak")
    desk.get_by_label("First day of delivery").fill("2027-01-13")
    desk.get_by_label("Need on a working day").fill(" ".join(map(str, EVENING)))
    desk.get_by_label("Announce each auction as soon as it is drafted").check()
    desk.get_by_label("Publish the results at that time").check()
    assert_accessible(desk)
    desk.get_by_role("button", name="Start the series").click()
    expect(desk.get_by_text("The series has started.")).to_be_visible()
    return desk.url


def set_standing_offer(plant, address):
    plant.goto(address)
    plant.get_by_role("link", name="Make a standing offer").click()
    plant.get_by_label("Gas").check()
    plant.get_by_label("Price, UAH/MW, row 1").fill("2000")
    plant.get_by_label("Volume, MW, row 1").fill("60")
    assert_accessible(plant)
    plant.get_by_role("button", name="Continue").click()
    plant.get_by_role("button", name="Set the standing offer").click()
    expect(plant.get_by_text("Version 1 in force")).to_be_visible()


def test_a_series_runs_three_days_by_itself_and_its_shortfall_is_auctioned_again_in_two_clicks(
    browser_as, officer, alpha, beta
):
    with time_machine.travel(MONDAY) as clock:
        address = start_series(browser_as(officer))
        set_standing_offer(browser_as(alpha.admin, viewport=PHONE), address)

        for day in (12, 13, 14):
            at(f"{day} 09:00", f"{day} 10:00")
            auction = auction_for(day + 1)
            if day < 14:
                steps = [(auction.first_date, hour, 2500_00, 50) for hour in (19, 20)]
                offer(auction, beta, *steps, at=kyiv(f"2027-01-{day} 11:00"))
            at(f"{day} 14:00", f"{day} 15:00")
        clock.move_to(kyiv("2027-01-14 15:05"))
        covered = {"A1": 120, "B1": 80}
        assert [awards(auction_for(day)) for day in (13, 14, 15)] == [covered, covered, {"A1": 120}]
        assert [
            each.event
            for each in AuditEntry.objects.filter(actor=officer, event__regex="^(series|auction|results)")
        ] == ["series.started"]

        desk = browser_as(officer)
        desk.goto("/")
        desk.get_by_role("link", name="Auction the shortfall again").click()
        expect(desk.get_by_role("row", name="18:00–20:00 40")).to_be_visible()
        desk.get_by_role("button", name="Announce").click()
        expect(desk.get_by_text("It buys the shortfall of")).to_be_visible()
        rerun = Auction.objects.get(shortfall_of=auction)
        assert (rerun.number, [need[1:] for need in rerun.need]) == ("2027-004", [(19, 40), (20, 40)])
