import re

import pytest
from playwright.sync_api import expect

from auctions.rules.steps import HourNeed
from core.rules.trading_time import DAY as ONE_DAY
from core.rules.trading_time import trading_hours
from tests.support.auctions import DAY, announced, offer, publish
from tests.support.browser import PHONE, assert_accessible
from tests.support.cast import pages_as

pytestmark = pytest.mark.usefixtures("clock")


@pytest.fixture
def four_days(officer, alpha, beta, gamma):
    """100 MW an hour. Hour 1 is covered, hour 2 is 70 MW short, and nobody offers for the rest."""
    need = [HourNeed(*hour, 100) for hour in trading_hours(DAY, DAY + 3 * ONE_DAY)]
    auction = announced(officer, need=need)
    offer(auction, alpha, (1, 1000_00, 60), (2, 1200_50, 30))
    offer(auction, beta, (1, 2000_00, 60))
    offer(auction, gamma, (1, 3000_00, 60))
    publish(auction, officer)
    return f"/auctions/{auction.pk}/results/"


def outcomes(page):
    return re.findall(r'<tr class="is-(won|part|lost)', page.text)


def test_rows_say_whether_they_won_in_full_in_part_or_not_at_all(four_days, beta):
    assert outcomes(pages_as().get(f"{four_days}{DAY}/1/")) == ["won", "part", "lost"]
    assert outcomes(pages_as().get(four_days)) == ["won", "won", "lost"]
    assert outcomes(pages_as(beta.admin).get(f"{four_days}own/")) == ["part"]


def test_more_than_three_days_are_maps_of_price_and_need_with_the_short_hours_marked(four_days):
    page = pages_as().get(four_days)
    prices, need = (each.days[0].squares[:3] for each in page.context["maps"])
    assert [square.tooltip for square in prices] == ["2,000.00", "1,200.50", ""]
    assert [square.tooltip for square in need] == ["100", "100 · Shortfall", "100 · Shortfall"]
    assert prices[1].url == f"{four_days}{DAY}/2/"
    assert "<canvas" not in page.text


@pytest.mark.browser
def test_a_map_is_walked_by_arrows_and_enlarged_on_a_phone_without_scripts(browser_as, four_days):
    page = browser_as()
    page.goto(four_days)
    prices = page.locator(".heat").first
    assert prices.locator("a:not([tabindex='-1'])").count() == 1
    prices.get_by_role("link").first.focus()
    page.keyboard.press("ArrowRight")
    page.keyboard.press("ArrowRight")
    expect(prices.locator(".heat-readout")).to_have_text("01-15 Fri, hour 2: 1,200.50")
    page.set_viewport_size(PHONE)
    assert_accessible(page)
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", name="2027-01-15, hour 2 ")).to_be_visible()

    phone = browser_as(viewport=PHONE, java_script_enabled=False)
    phone.goto(four_days)
    prices = phone.locator(".heat").first
    assert prices.locator("table").bounding_box()["width"] < PHONE["width"]
    prices.get_by_label("Enlarge").check()
    prices.get_by_role("link", name="2,000").click()
    expect(phone.get_by_role("heading", name="2027-01-15, hour 1 ")).to_be_visible()
