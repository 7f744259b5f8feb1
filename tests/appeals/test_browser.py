import pytest

from tests.appeals.cases import AFTERNOON, published
from tests.support.browser import PHONE, assert_accessible

pytestmark = pytest.mark.browser


def test_an_appeal_leads_to_corrected_results_that_the_public_can_follow(
    browser_as, clock, officer, alpha, beta, gamma
):
    auction = published(officer, alpha, beta, gamma)
    clock.move_to(AFTERNOON)
    trader, staff, visitor = browser_as(beta.admin), browser_as(officer), browser_as(viewport=PHONE)

    trader.goto(f"/auctions/{auction.pk}/results/")
    trader.get_by_role("link", name="Appeal the results").click()
    trader.get_by_label("Grounds of the appeal").fill("A1 is under repair")
    trader.get_by_role("button", name="Continue").click()
    assert_accessible(trader)
    schedule = {"name": "schedule.pdf", "mimeType": "application/pdf", "buffer": b"%PDF-1.7"}
    trader.get_by_label("Attachments").set_input_files(schedule)
    trader.get_by_role("button", name="File the appeal").click()
    trader.get_by_role("link", name="schedule.pdf").wait_for()
    assert_accessible(trader)

    staff.goto("/")
    staff.get_by_role("link", name="Answer the appeal").click()
    staff.get_by_role("link", name="Uphold and correct the results").click()
    staff.get_by_label("G1 · Gamma").check()
    staff.get_by_label("Reason for the correction").fill("The repair is confirmed")
    staff.get_by_label("Answer to the provider").fill("You are right")
    staff.get_by_role("button", name="Preview the difference").click()
    staff.get_by_text("No award differs.").wait_for()
    staff.get_by_role("button", name="Change", exact=True).click()
    staff.get_by_label("G1 · Gamma").uncheck()
    staff.get_by_label("A1 · Alpha").check()
    staff.get_by_role("button", name="Preview the difference").click()
    assert "40 → 60" in staff.get_by_role("row", name="B1").inner_text()
    assert_accessible(staff)
    staff.get_by_role("button", name="Publish the corrected results").click()
    staff.get_by_text("The corrected results are published").wait_for()

    visitor.goto(f"/auctions/{auction.pk}/results/")
    visitor.get_by_text("Open appeals against these results: 1.").wait_for()
    visitor.get_by_role("link", name="See what changed").click()
    assert "60 → 0" in visitor.get_by_role("row", name="A1").inner_text()
    assert visitor.get_by_text("The repair is confirmed").is_visible()
    assert visitor.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    assert_accessible(visitor)

    trader.reload()
    trader.get_by_role("link", name="Close the appeal").click()
    trader.get_by_role("button", name="Close the appeal").click()
    trader.get_by_text("The operator received this on 2027-01-11 15:00").wait_for()
