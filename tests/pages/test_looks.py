"""The demo's main pages in Chromium. `browser_as` fails a test on any console error."""

import re

import pytest

from auctions.appeals.models import Appeal
from balancing.reports.models import Report
from billing.acts.models import Act
from core.accounts.roles import Role
from providers.applications.models import Application
from settlement.decades.models import Settlement
from tests.support.browser import PHONE, assert_accessible
from tests.support.thorough import IS_THOROUGH

pytestmark = pytest.mark.browser

DESKTOP = {"width": 1280, "height": 800}
SIDEWAYS = "document.documentElement.scrollWidth - document.documentElement.clientWidth"
# The catalogue's check can't see a sentence that nobody marked for translation.
ENGLISH = re.compile(r"\b[A-Za-z][a-z]* [a-z]{2,}\b", re.ASCII)
PROSE = """() => {
    const copy = document.body.cloneNode(true);
    copy.querySelectorAll("code, pre, script, noscript").forEach((part) => part.remove());
    return copy.textContent;
}"""
DRAWN = "document.fonts.ready.then(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))))"


def main_pages(market, people):
    """A page that several roles share is listed once."""
    at = {name: f"/auctions/{auction.pk}/" for name, auction in market.auctions.items()}
    provider, published = people[Role.ACCOUNTANT].company_id, market.auctions["published"]
    paid = Act.objects.filter(case__provider=provider).latest("case__first_date")
    waiting = Settlement.objects.filter(provider=provider, acts=None).earliest("first_date")
    report = Report.objects.filter(kind_code="monthly").earliest("name")
    party = report.party
    return {
        "visitor": [
            "/", "/auctions/", "/market/", "/register/", "/verify/", "/help/", "/accounts/login/", at["closing"],
            f"{at['month']}results/", f"{at['published']}results/{published.need[0].date}/18/",
            "/market/competition/", f"/market/providers/{provider}/", f"{at['published']}verify/",
            f"{at['published']}opened-offers/", f"{at['corrected']}results/changes/2/",
        ],
        "applicant": ["/", Application.objects.get(provider=people["applicant"].company_id).get_absolute_url()],
        Role.PROVIDER_ADMIN: ["/", "/company/", "/colleagues/"],
        Role.TRADER: [f"{at['closing']}offers/", f"{at['closing']}offer-form/"],
        Role.ACCOUNTANT: [
            "/settlements/", f"/settlements/{waiting.pk}/", f"/settlements/{waiting.pk}/metering/",
            f"/acts/{paid.pk}/calculation/",
        ],
        Role.DISPATCHER: ["/balancing/", party.get_absolute_url(), f"{party.get_absolute_url()}guarantee/", report.get_absolute_url()],
        Role.VIEWER: ["/performance/"],
        Role.REGISTRAR: ["/applications/", "/providers/"],
        Role.AUCTION_OFFICER: [
            "/auctions/new/", f"{at['paper']}envelopes/", f"/appeals/{Appeal.objects.get(auction=published).pk}/",
        ],
        Role.SETTLEMENT_OFFICER: ["/prices/", "/reports/", f"/acts/{Act.objects.get(state='submitted').pk}/"],
        Role.AUDITOR: ["/audit/", "/market/screens/held-back/"],
        Role.ADMINISTRATOR: ["/", "/settings/"],
    }  # fmt: skip


@pytest.mark.parametrize("language", ["uk", "en"])
def test_each_roles_main_pages_are_accessible_and_fit_a_desktop_and_a_phone(
    browser_as, market, people, language
):
    for role, addresses in main_pages(market, people).items():
        page = browser_as(people[role])
        page.goto(f"/language/{language}/")
        for address in addresses:
            assert (page.goto(address).status, page.get_attribute("html", "lang")) == (200, language), address
            assert page.url.endswith(address)
            assert language == "en" or not ENGLISH.findall(page.evaluate(PROSE)), address
            assert language == "uk" or page.evaluate(PROSE).count("Kyiv time") == 1, address
            for viewport in (PHONE, DESKTOP):
                page.set_viewport_size(viewport)
                page.evaluate(DRAWN)
                assert page.evaluate(SIDEWAYS) == 0, f"{address} at {viewport}"
                if IS_THOROUGH or (language == "uk") == (viewport is PHONE):
                    assert_accessible(page)
        page.context.close()


def test_a_phone_shows_every_price_and_every_step_of_the_waterfall_without_scrolling(browser_as, market):
    page = browser_as(market.staff[Role.AUDITOR], viewport=PHONE)
    page.goto("/language/uk/")
    auction = market.auctions["published"]
    price_headings = '.results-table thead th:has-text("ціна")'
    for address, prices in [
        ("results/", f'{price_headings}, [data-label^="Середньозважена ціна"]'),
        (f"results/{auction.need[0].date}/18/", '[data-label^="Ціна"], .explanation'),
    ]:
        page.goto(f"/auctions/{auction.pk}/{address}")
        page.evaluate(DRAWN)
        edges = page.locator(prices).evaluate_all(
            "cells => cells.map(cell => cell.getBoundingClientRect().right)"
        )
        assert len(edges) > 5
        assert max(edges) < PHONE["width"] - 20

    page.goto(f"/acts/{Act.objects.get(state='submitted').pk}/calculation/")
    assert page.evaluate("Chart.getChart(document.querySelector('canvas')).scales.x.ticks.length") == 5
