"""One BRP from metering to a paid act and a correction, and another into pre-default and out."""

import pytest
from playwright.sync_api import expect

from balancing.escrow.models import Transfer
from tests.balancing.cases import DECADE_DEBT, MONTH_DEBT, metering, work
from tests.support.browser import assert_accessible
from tests.support.steps import press, sign_on_paper

pytestmark = pytest.mark.usefixtures("plain_pdfs")


def upload_metering(page, table):
    page.goto("/balancing/")
    press(page, "Upload inputs")
    page.get_by_label("Metering", exact=True).check()
    page.get_by_label("Table").set_input_files(
        {"name": "metering.csv", "mimeType": "text/csv", "buffer": table.encode()}
    )
    page.get_by_label("has certified it").check()
    press(page, "Send")
    expect(page.get_by_text("A worker is reading the file.")).to_be_visible()
    work()
    page.reload()
    expect(page.get_by_text("Taken whole")).to_be_visible()


def book(page, statement=None, through=""):
    page.goto("/balancing/statements/new/")
    if statement:
        page.get_by_label("Statements of escrow").set_input_files(
            {"name": "bank.xml", "mimeType": "text/xml", "buffer": statement.read()}
        )
    page.get_by_label("With these").fill(through)
    press(page, "Book the statement")
    expect(page.get_by_role("heading", level=1)).to_have_text("Balancing market")


def test_metering_becomes_a_paid_act_and_a_correction(browser_as, market, clock):
    market.go(clock, "2027-04-09 10:00")
    market.send_trade(1, 31)
    officer, accountant, escrow = (
        browser_as(market.settler),
        browser_as(market.alpha.admin),
        market.alpha.escrow_iban,
    )
    upload_metering(officer, metering(1, 31, beta="9,1"))

    accountant.goto("/")
    accountant.get_by_role("link", name="Fund the escrow account").click()
    expect(accountant.locator(".lead-figure")).to_contain_text("4,680,900.00")
    report = accountant.url
    book(officer, market.statement(escrow, market.row(MONTH_DEBT)))

    officer.goto(report)
    press(officer, "Issue the act")
    press(officer, "Issue the act")
    act = officer.url
    sign_on_paper(officer, "Sign the act", "2027-04-09")
    accountant.goto(act)
    sign_on_paper(accountant, "Sign and send the act", "2027-04-09")
    expect(accountant.get_by_text("Signed by both parties").first).to_be_visible()

    market.go(clock, "2027-04-14 10:00")
    officer.goto("/balancing/orders/")
    press(officer, "Make the order")
    assert_accessible(officer)
    press(officer, "Make the order")
    with officer.expect_download():
        press(officer, "pain.001")
    book(officer, market.statement(escrow, market.entry_of(Transfer.objects.get(), escrow)))
    accountant.goto(report)
    expect(accountant.get_by_text("Confirmed by a statement")).to_be_visible()
    assert market.account(market.report(market.alpha)).stage == "paid"

    upload_metering(officer, metering(1, 1, alpha="0,12", beta=None))
    officer.goto("/balancing/corrections/new/?first_date=2027-03")
    officer.get_by_label("Planned").check()
    press(officer, "Continue")
    press(officer, "Start a correction")
    expect(officer.get_by_text("Making preliminary reports")).to_be_visible()
    work()
    accountant.goto("/")
    accountant.get_by_role("link", name="Send any remarks").click()
    press(accountant, "Send remarks")
    accountant.get_by_label("Remarks").fill("The meter was changed on 1 March.")
    press(accountant, "Send remarks")
    expect(accountant.get_by_text("With the operator")).to_be_visible()
    officer.reload()
    for step in ("Pass the remarks on", "Mark the remarks as answered"):
        press(officer, step)
        press(officer, step)
    expect(officer.get_by_text("Answered", exact=True)).to_be_visible()
    market.go(clock, "2027-04-20 10:00")
    accountant.reload()
    accountant.get_by_role("link", name="Correction report 1", exact=True).click()
    # 252,000 UAH, less its share of that by 7,478 of 8,221 MWh, with VAT.
    expect(accountant.locator(".lead-figure")).to_contain_text("27,330.40")


def test_a_party_that_does_not_fund_a_report_is_in_pre_default_until_it_does(browser_as, market, clock):
    market.send_days(1, 10)
    market.go(clock, "2027-03-16 10:00")
    officer, accountant, visitor = browser_as(market.settler), browser_as(market.alpha.admin), browser_as()
    book(officer, through="2027-03-15")
    visitor.goto("/balancing/defaulters/")
    expect(visitor.get_by_role("main").get_by_role("listitem")).to_contain_text(["Alpha"])

    accountant.goto("/")
    accountant.get_by_role("link", name="End the cause of pre-default").click()
    expect(accountant.get_by_text("A report wasn't funded in time.")).to_be_visible()
    expect(accountant.locator(".lead-figure")).to_contain_text("1,512,000.00")
    assert_accessible(accountant)

    book(officer, market.statement(market.alpha.escrow_iban, market.row(DECADE_DEBT)))
    accountant.reload()
    expect(accountant.get_by_text("Pre-default has ended")).to_be_visible()
    visitor.reload()
    expect(visitor.get_by_text("No party is in pre-default or default.")).to_be_visible()
