from io import BytesIO

import pytest
from django.db import IntegrityError, transaction
from playwright.sync_api import expect
from pypdf import PdfReader

from core.audit.models import AuditEntry
from core.pdf import ASSET_ROOT, Embedded, read_asset, render_pdf
from tests.support.browser import PHONE, assert_accessible
from tests.support.cast import api_as, pages_as


def test_pages_follow_accept_language_until_the_visitor_picks_one(db):
    visitor = pages_as()
    assert '<html lang="uk">' in visitor.get("/", headers={"Accept-Language": "uk"}).text
    visitor.get("/language/en/")
    assert '<html lang="en">' in visitor.get("/", headers={"Accept-Language": "uk"}).text


def test_choosing_a_language_never_leads_to_another_site(db):
    assert pages_as().get("/language/en/?next=//elsewhere.example/").url == "/"


def test_an_unknown_api_route_answers_in_the_one_error_shape(db):
    response = api_as().get("/api/v1/nothing/")
    assert (response.status_code, response.json()["error"]["code"]) == (404, "not_found")


@pytest.mark.parametrize("change", [lambda rows: rows.update(reason="x"), lambda rows: rows.delete()])
def test_the_database_refuses_to_change_a_legal_record(officer, change):
    with pytest.raises(IntegrityError, match="append-only"), transaction.atomic():
        change(AuditEntry.objects.all())


def test_a_pdf_carries_its_embedded_file_and_our_own_font():
    pdf = PdfReader(BytesIO(render_pdf("pdf/base.html", {}, embedded=[Embedded("a.json", b"{}", "A")])))
    assert pdf.attachments["a.json"] == [b"{}"]
    assert "Сторінка 1 з 1" in pdf.pages[0].extract_text()
    assert all("Noto" in font["/BaseFont"] for font in pdf.pages[0]["/Resources"]["/Font"].values())


@pytest.mark.parametrize(
    "url", [f"file://{__file__}", f"{ASSET_ROOT}../pyproject.toml", ASSET_ROOT + __file__]
)
def test_a_pdf_reads_nothing_but_our_assets(url):
    with pytest.raises(ValueError, match="own assets"):
        read_asset(url)


def test_an_error_page_says_in_its_heading_what_went_wrong(officer):
    assert "<h1>No access</h1>" in pages_as(officer).get("/audit/").text
    missing = pages_as().get("/nothing/")
    assert (missing.status_code, "<h1>Page not found</h1>" in missing.text) == (404, True)


@pytest.mark.browser
def test_a_phone_folds_the_menu_with_or_without_scripts(browser_as, administrator):
    page = browser_as(administrator, viewport=PHONE)
    page.goto("/people/invite/")
    page.get_by_role("button", name="Invite").click()
    expect(page.locator(".error-summary")).to_be_focused()
    assert page.get_by_role("banner").bounding_box()["height"] < 60
    page.get_by_role("button", name="Menu").click()
    assert_accessible(page)
    expect(page.get_by_role("button", name="Sign out")).to_be_visible()
    expect(page.get_by_role("link", name="Settings")).to_be_visible()

    plain = browser_as(administrator, viewport=PHONE, java_script_enabled=False)
    plain.goto("/")
    settings_link = plain.get_by_role("group", name="Organisation").get_by_role("link", name="Settings")
    expect(settings_link).to_be_hidden()
    plain.get_by_role("button", name="Menu").click()
    expect(settings_link).to_be_visible()
