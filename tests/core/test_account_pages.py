"""The pages in Chromium, under the real Content-Security-Policy: a console error fails the test."""

import pytest
from playwright.sync_api import expect

from core.accounts.roles import Role
from core.audit.chain import chain_entries
from core.audit.models import AuditEntry
from tests.core.signing_in import NEW_PASSWORD, code_now, mailed_path
from tests.support.browser import PHONE, assert_accessible
from tests.support.cast import PASSWORD, api_as, make_user, pages_as

pytestmark = [pytest.mark.browser, pytest.mark.usefixtures("db")]


def press(page, name):
    page.get_by_role("main").get_by_role("button", name=name, exact=True).click()


def heading_is(page, text):
    expect(page.get_by_role("heading", level=1)).to_have_text(text)


def enter_password(page, email, password=PASSWORD):
    page.goto("/accounts/login/?next=/account/")
    page.fill("[name=login]", email)
    page.fill("[name=password]", password)
    page.keyboard.press("Enter")


def sign_out(page):
    page.get_by_role("banner").get_by_role("button", name="Sign out").click()
    page.get_by_role("link", name="Sign in").first.wait_for()


def test_a_candidate_signs_up_in_ukrainian_without_javascript(browser_as):
    page = browser_as(locale="uk", java_script_enabled=False)
    page.goto("/accounts/signup/")
    for name, value in {
        "name": "Кандидат",
        "email": "c@example.test",
        "password1": NEW_PASSWORD,
        "password2": NEW_PASSWORD,
    }.items():
        page.fill(f"[name={name}]", value)
    press(page, "Створити обліковий запис")
    heading_is(page, "Підтвердьте адресу електронної пошти")
    page.goto(mailed_path("c@example.test", "Підтвердьте"))
    press(page, "Підтвердити адресу")
    heading_is(page, "Увійти")
    enter_password(page, "c@example.test", NEW_PASSWORD)
    heading_is(page, "Ваш обліковий запис")


def test_an_officer_is_led_to_set_up_an_authenticator_and_then_needs_it(browser_as, officer, settings):
    settings.STAFF_NEED_SECOND_FACTOR = True
    page = browser_as()
    enter_password(page, officer.email)
    page.get_by_role("link", name="Authenticator app").click()
    page.fill("[name=password]", PASSWORD)
    press(page, "Continue")
    secret = page.locator(".secret").inner_text()
    assert_accessible(page)
    page.fill("[name=code]", code_now(secret))
    press(page, "Turn on")
    expect(page.locator(".recovery-codes li")).to_have_count(10)
    sign_out(page)
    enter_password(page, officer.email)
    page.fill("[name=code]", code_now(secret))
    assert_accessible(page)
    press(page, "Sign in")
    heading_is(page, "Your account")


def test_a_passkey_serves_as_a_second_factor_and_alone(browser_as, alpha):
    page = browser_as(alpha.admin)
    device = page.context.new_cdp_session(page)
    device.send("WebAuthn.enable")
    abilities = {"hasResidentKey": True, "hasUserVerification": True, "isUserVerified": True}
    options = {"protocol": "ctap2", "transport": "internal", **abilities}
    authenticator = device.send("WebAuthn.addVirtualAuthenticator", {"options": options})
    page.goto("/accounts/2fa/webauthn/add/")
    page.fill("[name=password]", PASSWORD)
    press(page, "Continue")
    page.get_by_label("Sign in with this key alone").check()
    press(page, "Add a key")
    heading_is(page, "Recovery codes")

    sign_out(page)
    enter_password(page, alpha.admin.email)
    press(page, "Use a security key")
    heading_is(page, "Your account")

    sign_out(page)
    page.goto("/accounts/login/?next=/accounts/2fa/webauthn/")
    device.send("WebAuthn.setUserVerified", authenticator | {"isUserVerified": False})
    press(page, "Sign in with a passkey")
    expect(page.get_by_text("The key didn't answer")).to_be_visible()
    device.send("WebAuthn.setUserVerified", authenticator | {"isUserVerified": True})
    press(page, "Sign in with a passkey")
    page.get_by_role("link", name="Remove").click()
    page.get_by_role("link", name="Use a security key").click()
    press(page, "Use a security key")
    press(page, "Remove")
    expect(page.get_by_text("Security key removed")).to_be_visible()
    sign_ins = AuditEntry.objects.filter(event="sign_in.succeeded").order_by("id")
    assert [entry.details["methods"] for entry in sign_ins] == [["password", "webauthn"], ["webauthn"]]


def test_the_pages_are_accessible_and_fit_a_phone(browser_as, administrator):
    make_user(Role.ADMINISTRATOR)
    client = api_as(administrator)
    client.post("/api/v1/invitations/", {"email": "new@example.test", "role": "auditor"})
    client.post("/api/v1/calendar/days/", {"date": "2027-01-12", "is_working": False})
    chain_entries()
    public = ["/accounts/login/", "/accounts/signup/"]
    private = ["/account/", "/account/tokens/", "/notices/", "/people/invite/", "/audit/", "/audit/verify/"]
    private += [f"/settings/{tab}" for tab in ("", "staff/", "calendar/", "mail/")]
    for user, paths in [(None, public), (administrator, private)]:
        page = browser_as(user, locale="uk", viewport=PHONE)
        for path in paths:
            assert page.goto(path).ok
            assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"], path
            assert_accessible(page)


def test_the_api_reference_is_served_from_here_and_can_send_a_request(browser_as, live_server, officer):
    secret = pages_as(officer).post("/account/tokens/new/", {"name": "docs", "days": 1}).context["secret"]
    page, requested = browser_as(), []
    page.on("request", lambda request: requested.append(request.url))
    page.goto("/api/docs/")
    page.get_by_role("button", name="Authorize", exact=True).first.wait_for()
    assert_accessible(page)
    page.get_by_role("button", name="Authorize", exact=True).click()
    page.locator(".modal-ux input").fill(secret)
    page.locator(".modal-ux [type=submit]").click()
    page.locator(".modal-ux .btn-done").click()
    # With this many routes, Swagger UI draws only those in sight.
    page.wait_for_function(
        "() => document.querySelector('[data-tag=me]') || void scrollBy(0, 400)", polling=100
    )
    page.locator("[data-tag=me]").click()
    page.get_by_text("Whose token this is").click()
    press(page, "Try it out")
    press(page, "Execute")
    expect(page.locator(".live-responses-table")).to_contain_text(officer.email)
    assert all(url.startswith((live_server.url, "data:")) for url in requested)
