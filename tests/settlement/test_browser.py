import pytest
from django.utils import timezone
from playwright.sync_api import expect

from core.rules.signatures.hashes import Content
from tests.settlement.flow import AUTHORITY, FIGURES
from tests.settlement.signing import make_key, national_authority, national_key, rnokpp_of
from tests.support.browser import assert_accessible

pytestmark = pytest.mark.browser


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def follow(page, name):
    page.locator("main").get_by_role("link", name=name).first.click()


def attach(page, label, name, content):
    page.get_by_label(label).set_input_files(
        {"name": name, "mimeType": "application/octet-stream", "buffer": content}
    )


def register_deputy(page):
    follow(page, "The company's signers")
    follow(page, "Register a signer")
    answers = {
        "full name": "The Deputy",
        "position": "Deputy",
        "RNOKPP": rnokpp_of("The Deputy"),
        "Basis": "Power of attorney 5",
        "May sign from": "2027-01-01",
    }
    for label, answer in answers.items():
        page.get_by_label(label).fill(answer)
    attach(page, "Proof of the signer's authority", "power.pdf", b"%PDF-1.7")
    press(page, "Register the signer")
    assert_accessible(page)


def sign(page, key):
    """With DSTU 4145, as CAdES X-Long."""
    with page.expect_download() as download:
        page.locator("main ol a").click()
    content = Content(download.value.path().read_bytes())
    signature = national_authority().sign_x_long(content, national_key(key), at=timezone.now())
    attach(page, "Signature file", "signed.p7s", signature)
    press(page, "Upload the signature")
    expect(page.get_by_role("status")).to_have_text("The signature is recorded.")


def issue_and_send(page, flow):
    page.goto(flow.url)
    follow(page, "Issue the act")
    press(page, "Issue the act")
    follow(page, "Sign and send the act")
    sign(page, flow.key)


def report_fuel(page, figures):
    follow(page, "Fuel report: A1")
    for name, value in figures.items():
        page.locator(f"[name={name}]").fill(value)
    press(page, "Save")


def test_a_decade_goes_from_awards_to_a_paid_act_through_one_refusal(browser_as, flow):
    accountant, officer = browser_as(flow.provider.admin), browser_as(flow.settler)

    officer.goto("/authorities/")
    follow(officer, "Trust authorities")
    attach(officer, "Bundle or certificate", "CACertificates.p7b", national_authority().bundle)
    press(officer, "Load the file")
    expect(officer.get_by_role("cell", name="Time-stamping service")).to_be_visible()
    assert_accessible(officer)

    officer.goto("/")
    follow(officer, "Enter the decade's prices")
    officer.get_by_role("link", name="Set", exact=True).click()
    officer.get_by_label("Day-ahead price").fill("3 000,00")
    officer.get_by_label("Source").fill("The Market Operator's site")
    press(officer, "Save")
    follow(officer, "Add")
    officer.get_by_label("In force from").fill("2027-01-01")
    officer.get_by_label("Gas price cap").fill("13,75")
    officer.get_by_label("Source").fill("Decree")
    press(officer, "Save")

    accountant.goto("/")
    follow(accountant, "Send signed metering")
    assert_accessible(accountant)
    follow(accountant, "Hourly metering")
    accountant.get_by_label("Source of the data").fill("Interval meters")
    accountant.get_by_label("Or paste the cells").fill(
        "Дата\tГодина\tВідпуск\n15.01.2027\t1\t80\n15.01.2027\t2\t30"
    )
    press(accountant, "Preview")
    press(accountant, "Save the metering")
    follow(accountant, "Signature on the metering")
    sign(accountant, flow.key)
    report_fuel(accountant, FIGURES | {"price": "13"})
    follow(accountant, "Signed evidence")
    accountant.get_by_label("Signed documents").set_input_files(
        {"name": "gas.pdf", "mimeType": "application/pdf", "buffer": b"%PDF-1.7"}
    )
    for box in accountant.locator("[name=topics]").all():
        box.check()
    press(accountant, "Attach")
    follow(accountant, "Calculation")
    expect(accountant.locator("canvas")).to_be_visible()
    assert_accessible(accountant)
    issue_and_send(accountant, flow)

    officer.goto("/")
    follow(officer, "Sign or refuse the act")
    follow(officer, "Refuse the act")
    officer.get_by_label("Defects").fill("The contract gives 12 UAH/m³, not 13.")
    press(officer, "Continue")
    press(officer, "Refuse the act")

    accountant.goto("/")
    follow(accountant, "Send a new or correcting act")
    expect(accountant.locator(".alert-danger")).to_contain_text("not 13")
    report_fuel(accountant, {"price": "12"})
    flow.key = make_key("The Deputy", issuer=AUTHORITY, edrpou=flow.provider.edrpou)
    issue_and_send(accountant, flow)
    expect(accountant.get_by_text("Genuine, but no proof of authority")).to_be_visible()
    act_address = accountant.url
    register_deputy(accountant)

    officer.goto("/")
    follow(officer, "Sign or refuse the act")
    follow(officer, "Sign the act")
    sign(officer, flow.operator_key)
    expect(officer.get_by_text("Verified by the platform")).to_have_count(3)
    expect(officer.get_by_text("Not revoked")).to_have_count(3)
    assert_accessible(officer)
    follow(officer, "Report on a signature")
    expect(officer.locator("main")).to_contain_text("DSTU 4145, GOST 34.311; X-Long")
    assert_accessible(officer)

    accountant.goto(act_address)
    follow(accountant, "Send the invoice")
    press(accountant, "Send the invoice")
    follow(accountant, "Record the tax invoice")
    accountant.get_by_label("registration number").fill("9001")
    accountant.get_by_label("Registered in").fill("2027-01-21")
    press(accountant, "Continue")
    press(accountant, "Record the tax invoice")

    officer.goto("/")
    follow(officer, "Pay for the act")
    follow(officer, "Record a payment")
    expect(officer.get_by_label("Amount")).to_have_value("183,828.96")
    officer.get_by_label("Payment order").fill("501")
    press(officer, "Continue")
    press(officer, "Record a payment")
    expect(officer.locator(".page-head .tag")).to_have_text("Paid in full")
