"""From a dispatcher's command to both acts and a payment."""

import pytest
from playwright.sync_api import expect

from tests.curtailment.cases import JUNE, sunday
from tests.support.browser import assert_accessible
from tests.support.steps import press, sign_on_paper

pytestmark = pytest.mark.usefixtures("quick_pdfs")


def test_a_command_becomes_two_acts_and_a_payment(browser_as, sunny, clock):
    dispatcher = browser_as(sunny.staff.dispatcher)
    dispatcher.goto("/curtailment/commands/new/")
    dispatcher.get_by_label("Start time").fill("2027-05-09T11:00")
    dispatcher.get_by_label("End time", exact=True).fill("2027-05-09T13:00")
    dispatcher.get_by_label("Or the limit in %").fill("20")
    dispatcher.get_by_label("Downward bids were exhausted").check()
    dispatcher.get_by_label("Solar").check()
    press(dispatcher, "Continue")
    press(dispatcher, "Give a command")
    expect(dispatcher.get_by_text("Commands given: 2.")).to_be_visible()

    clock.move_to(JUNE)
    producer, officer, month = browser_as(sunny.admin), browser_as(sunny.staff.settler), sunny.month
    producer.goto(month.get_absolute_url())
    press(producer, "Upload metering")
    producer.get_by_label("Or paste the cells").fill(sunday())
    press(producer, "Send")
    producer.get_by_role("link", name="S1", exact=True).click()
    press(producer, "Acknowledge")
    expect(producer.get_by_role("img", name="Output under the command")).to_be_visible()
    producer.locator(".back-link").click()
    press(producer, "Send the claim")
    assert_accessible(producer)
    press(producer, "Send the claim")
    expect(producer.get_by_text("The claim is sent.")).to_be_visible()

    officer.goto("/curtailment/months/review/")
    press(officer, "Accept the ticked claims")
    expect(officer.get_by_text("No claim waits for an answer.")).to_be_visible()
    for name, total in (("compensation", "50,400.00"), ("penalty", "44,100.00")):
        officer.goto(month.get_absolute_url())
        press(officer, f"Issue the {name} act")
        press(officer, "Issue the act")
        expect(officer.locator(".lead-figure")).to_contain_text(total)
        address = officer.url
        sign_on_paper(officer, "Sign the act", "2027-06-02")
        expect(officer.get_by_text("With the company for review").first).to_be_visible()
        producer.goto(address)
        sign_on_paper(producer, "Sign and send the act", "2027-06-02")
        expect(producer.get_by_text("Signed by both parties").first).to_be_visible()

    sunny.invoice(month.acts.get())
    officer.goto(month.get_absolute_url())
    press(officer, "Record a payment")
    officer.locator("[name=reference]").fill("Order 1")
    press(officer, "Continue")
    officer.locator("[name=confirmed]").click()
    expect(officer.get_by_text("Paid in full").first).to_be_visible()
    assert_accessible(officer)
