from datetime import timedelta

import pytest
from django.utils import timezone
from playwright.sync_api import expect

from auctions.rules.steps import HourNeed
from core.rules.trading_time import kyiv_date
from tests.core.signing_in import NEW_PASSWORD, mailed_path
from tests.providers.steps import PDF, company_details
from tests.support.auctions import announced
from tests.support.browser import PHONE, assert_accessible

pytestmark = pytest.mark.browser
EMAIL = "head@delta.example.test"


def press(page, name):
    main = page.locator("main")
    main.get_by_role("button", name=name).or_(main.get_by_role("link", name=name)).first.click()


def fill(page, **values):
    for name, value in values.items():
        page.fill(f"[name={name}]", value)


def attach(page, name):
    page.set_input_files("[name=file]", {"name": name, "mimeType": "application/pdf", "buffer": PDF})
    page.get_by_role("button", name="Attach", exact=True).click()
    expect(page.get_by_role("link", name=name)).to_be_visible()


def check(page):
    assert_accessible(page)
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), page.url


def sign_up(page):
    page.goto("/register/")
    press(page, "Become a provider")
    fill(page, name="The Head", email=EMAIL, password1=NEW_PASSWORD, password2=NEW_PASSWORD)
    press(page, "Create the account")
    page.goto(mailed_path(EMAIL, "Confirm"))
    press(page, "Confirm the address")
    fill(page, login=EMAIL, password=NEW_PASSWORD)
    page.press("[name=password]", "Enter")


def fill_in_application(page):
    press(page, "Start an application")
    fill(page, company_name="Delta")
    press(page, "Start")

    press(page, "Company's details")
    details = company_details()
    fill(page, **details | {"iban": "UA213223130000026007233566002"})
    press(page, "Save")
    expect(page.locator(".error-summary")).to_be_focused()
    fill(page, iban=details["iban"])
    press(page, "Save")

    press(page, "Stations")
    fill(page, name="North")
    press(page, "Add the station")
    page.goto("/company/")  # leaves, and resumes
    press(page, "Go to the open application")

    press(page, "Units and their declarations")
    press(page, "Declare a unit")
    check(page)
    fill(page, code="DELTA", name="Whole station", pmax_mw="120", pmin_mw="20")
    page.get_by_label("Gas", exact=True).check()
    page.get_by_label("Gas turbine").check()
    press(page, "Save")
    press(page, "Back to the application")

    press(page, "Signer")
    fill(page, name="The Head", position="Director")
    press(page, "Save")

    press(page, "Documents")
    for name in ("application.pdf", "declaration.pdf", "authority.pdf", "passport.pdf"):
        attach(page, name)  # the form proposes the next one that is needed
    check(page)
    press(page, "Back to the application")
    expect(page.get_by_text("Completed")).to_have_count(5)
    check(page)


def send(page):
    press(page, "Check the application and send it")
    press(page, "Send to the operator")
    expect(page.get_by_text("Under review")).to_be_visible()


def open_task(page, title):
    page.goto("/")
    press(page, title)


def test_from_sign_up_through_a_return_with_remarks_to_the_first_offer(browser_as, registrar, officer):
    candidate, staff = browser_as(viewport=PHONE), browser_as(registrar)
    sign_up(candidate)
    fill_in_application(candidate)
    send(candidate)

    open_task(staff, "Say whether the application is complete")
    press(staff, "Return with remarks")
    fill(staff, remarks="The power of attorney has expired.")
    press(staff, "Continue")
    press(staff, "Return with remarks")

    open_task(candidate, "Mend the application")
    expect(candidate.locator(".alert-warning")).to_contain_text("The power of attorney has expired.")
    press(candidate, "Documents")
    press(candidate, "Take out authority.pdf")
    attach(candidate, "renewed.pdf")
    press(candidate, "Back to the application")
    send(candidate)

    open_task(staff, "Say whether the application is complete")
    expect(staff.get_by_role("listitem").filter(has_text="renewed.pdf")).to_contain_text("Added")
    check(staff)
    press(staff, "Enter in the Register")
    press(staff, "Enter in the Register")
    expect(staff.get_by_text("Approved", exact=True)).to_be_visible()

    candidate.goto("/register/")
    fill(candidate, search="delta")
    press(candidate, "Show")
    expect(candidate.get_by_role("row", name="DELTA")).to_contain_text("120")
    check(candidate)
    candidate.goto("/company/")
    check(candidate)

    now = timezone.now()
    day = kyiv_date(now) + timedelta(days=5)
    auction = announced(officer, now=now, need=[HourNeed(day, 1, 100)])
    candidate.goto(auction.get_absolute_url())
    press(candidate, "Our offers")
    press(candidate, "Enter offers")
    fill(candidate, pasted=f"date,hour,price,volume_mw\n{day},1,2500.00,120")
    press(candidate, "Read into the form")
    candidate.select_option("[name=fuel-DELTA]", "gas")
    press(candidate, "Preview the offer")
    press(candidate, "Send the offer")
    expect(candidate.get_by_text("Version 1 in force")).to_be_visible()
