"""From a switch to a company with two roles. The applicant's browser has no JavaScript."""

from playwright.sync_api import expect

from core.accounts.roles import Role
from tests.providers.steps import PDF, company_details
from tests.support.browser import assert_accessible
from tests.support.cast import make_user

LABELS = {"edrpou": "EDRPOU code", "eic": "EIC code", "iban": "IBAN", "address": "Legal address"}


def attach(page, name, content):
    page.get_by_label("File").set_input_files(
        {"name": name, "mimeType": "application/pdf", "buffer": content}
    )
    page.get_by_role("button", name="Attach").click()


def test_a_brp_joins_with_the_application_made_from_what_it_typed(browser_as, administrator):
    staff = browser_as(administrator)
    staff.goto("/settings/systems/")
    assert_accessible(staff)
    staff.get_by_role("link", name="Switch on Balancing market").click()
    staff.get_by_role("button", name="Switch on").click()

    page = browser_as(make_user(Role.CANDIDATE), java_script_enabled=False)
    page.goto("/applications/start/")
    page.get_by_label("Company's full name").fill("Delta Trade")
    page.get_by_label("(BRP)").check()
    page.get_by_label("(BSP)").check()
    page.get_by_role("button", name="Start").click()
    application = page.url
    expect(page.get_by_role("link", name="Stations")).to_have_count(0)
    page.get_by_role("link", name="Company's details").click()
    details = company_details()
    for name, label in LABELS.items():
        page.get_by_label(label).fill(details[name])
    page.get_by_role("button", name="Save").click()
    page.get_by_role("link", name="Signer").click()
    page.get_by_label("Signer's full name").fill("The Head")
    page.get_by_label("Signer's position").fill("Director")
    page.get_by_role("button", name="Save").click()
    page.get_by_role("link", name="Documents").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Application to join (PDF)").click()
    attach(page, download.value.suggested_filename, download.value.path().read_bytes())
    attach(page, "power.pdf", PDF)
    page.goto(f"{application}submit/")
    page.get_by_role("button", name="Send to the operator").click()

    staff.goto(application)
    staff.get_by_role("link", name="Enter in the Register").click()
    staff.get_by_label("(BRP)").fill("BRP-1")
    staff.get_by_role("button", name="Enter in the Register").click()
    page.goto("/company/")
    expect(page.get_by_text("contract BRP-1 of")).to_be_visible()
    expect(page.get_by_role("link", name="Auctions", include_hidden=True)).to_have_count(0)
