import pytest

from tests.appeals.cases import awards
from tests.paper.cases import NOON, on_paper
from tests.support.browser import assert_accessible

pytestmark = pytest.mark.browser


def press(page, name):
    page.get_by_role("button", name=name).click()


def follow(page, name):
    page.get_by_role("link", name=name).first.click()


def test_two_officers_take_a_paper_auction_from_the_door_to_its_results(
    browser_as, clock, officer, administrator, alpha
):
    auction = on_paper(officer)
    first, second = browser_as(officer), browser_as(administrator)
    first.goto(f"/auctions/{auction.pk}/")
    follow(first, "Envelopes")
    follow(first, "Register a representative")
    first.get_by_label("Provider").select_option(label="Alpha")
    first.get_by_label("full name").fill("The Agent")
    first.get_by_label("Document of authority").fill("Power of attorney 7")
    first.get_by_label("passport").check()
    press(first, "Register the representative")
    follow(first, "Take an envelope")
    first.get_by_label("A1").check()
    press(first, "Register the envelope")
    first.get_by_text("The envelope is registered.").wait_for()

    clock.move_to(NOON)
    first.reload()
    assert_accessible(first)
    follow(first, "Show and open")
    press(first, "Note it as shown and opened")
    follow(first, "Enter the content")
    first.get_by_label("The sheet is signed").check()
    first.get_by_label("Signer's full name").fill("The Director")
    first.get_by_label("Date on the sheet").fill("2027-01-11")
    first.get_by_label("Gas").check()
    first.get_by_label("2027-01-15, 2: Price 1").fill("2500,50")
    first.get_by_label("2027-01-15, 2: Volume 1").fill("4")
    assert_accessible(first)
    press(first, "Save the content")
    follow(first, "Enter it again")
    table = first.get_by_label("Steps as a table")
    table.fill(table.input_value() + "0")
    press(first, "Save the content")
    first.get_by_text("Another officer must confirm it.").wait_for()

    second.goto(f"/auctions/{auction.pk}/envelopes/")
    follow(second, "Check and confirm")
    assert second.get_by_role("row").last.inner_text().split() == ["2027-01-15", "2", "2,500.50", "40"]
    assert_accessible(second)
    press(second, "It matches the sheet")
    follow(second, "Attach the recording")
    second.get_by_label("Film").set_input_files(
        {"name": "film.mp4", "mimeType": "video/mp4", "buffer": b"film"}
    )
    press(second, "Attach the recording")
    follow(second, "Finish the opening")
    press(second, "Finish and clear")
    follow(second, "Publish the results")
    press(second, "Publish the results")
    second.get_by_text("The results are published.").wait_for()
    assert awards(auction) == {"A1": 25}
