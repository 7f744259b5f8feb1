"""From a court's order to the refund, by clicks."""

import pytest

from auctions.details.models import Auction
from core.accounts.roles import Role
from tests.settlement.flow import GROSS, go
from tests.support.browser import assert_accessible
from tests.support.cast import make_user

pytestmark = pytest.mark.browser


def press(page, name):
    page.get_by_role("button", name=name).or_(page.get_by_role("link", name=name)).last.click()


def test_paid_hours_are_forfeited_by_two_officers_and_refunded(browser_as, ready, officer, clock):
    ready.bill()
    ready.pay(GROSS)
    page = browser_as(officer)
    page.goto(f"/auctions/{Auction.objects.get().pk}/appeals/")
    press(page, "Correct the results")
    page.get_by_label("A court's decision").check()
    for box in page.get_by_label("A1 · Alpha").all():
        box.check()
    page.get_by_label("Ground for taking those hours away").fill("The unit burned coal")
    page.get_by_label("Reason for the correction").fill("Case 910/1/27")
    press(page, "Preview the difference")
    page.get_by_text("Hours that this version can't reach: 2").wait_for()
    assert_accessible(page)
    order = {"name": "order.pdf", "mimeType": "application/pdf", "buffer": b"%PDF-1.7"}
    page.get_by_label("The ground's document").set_input_files(order)
    press(page, "Propose the correction")

    page = browser_as(make_user(Role.AUCTION_OFFICER))
    page.goto("/")
    press(page, "Confirm or decline the correction")
    assert_accessible(page)
    press(page, "Confirm the correction")
    press(page, "Publish the corrected results")
    page.get_by_text("The corrected results are published.").wait_for()

    go(clock, "2027-01-25 10:00")
    page = browser_as(ready.settler)
    page.goto(ready.url)
    press(page, "Record a refund")
    page.get_by_label("Payment order's number").fill("77")
    for step in ("Continue", "Record a refund", "Issue a correcting act", "Issue the act"):
        press(page, step)
    page.get_by_text("the provider is asked to sign it").wait_for()
    assert (ready.account.paid, ready.account.open_act.issued.gross) == (0, 0)


def test_a_fuel_figure_withdraws_a_sent_act_only_after_a_yes(browser_as, ready):
    ready.submit()
    page = browser_as(ready.provider.admin)
    page.goto(f"{ready.url}units/A1/fuel/gas/")
    page.locator("[name=price]").fill("11")
    for answer, stage in (("No, go back", "submitted"), ("Yes, go ahead", "inputs")):
        assert page.locator("[name=price]").input_value() == "11"
        press(page, "Save")
        page.get_by_text("which is signed and under review").wait_for()
        assert_accessible(page)
        with page.expect_navigation():
            press(page, answer)
        assert ready.account.stage == stage
