"""Chromium against a live server. A console error on any page fails the test."""

import os
import shutil

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import sync_playwright

from tests.support.cast import pages_as

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic", "--disable-sync"]
# Chromium's own toolbar costs a second for each page. The flag replaces Playwright's, so it repeats its features.
FEATURES_OFF = """InitialWebUI PreloadTopChromeWebUI SpareRendererForSitePerProcess WebUIOmniboxAimPopup
    WebUIOmniboxFullPopup WebUIOmniboxPopup WebUIReloadButton
    AimEnabled AvoidCorsURLLoaderRestartOnRedirect AvoidUnnecessaryBeforeUnloadCheckSync
    DestroyProfileOnBrowserClose HttpsFirstBalancedModeAutoEnable HttpsUpgrades LensOverlay MediaRouter
    NetworkTimeServiceQuerying OptimizationHints PaintHolding PreconnectToSearch SkipListAccountsWithoutGaiaCookies
    ThirdPartyStoragePartitioning Translate"""
WCAG_22_AA = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]
# A cell so narrow that its words break into a column of letters.
SQUEEZED = """[...document.querySelectorAll("td, tbody th, dd")]
    .filter((cell) => cell.checkVisibility() && cell.offsetWidth < 32 && cell.offsetHeight > 80 && cell.innerText.length > 3)
    .map((cell) => cell.innerText)"""
PHONE = {"width": 375, "height": 740}


@pytest.fixture
def chromium():
    names = [os.environ.get("REZERV_CHROMIUM"), "chromium", "chromium-browser", "google-chrome"]
    path = next(filter(None, map(shutil.which, filter(None, names))), None)
    if path is None:
        pytest.skip("needs Chromium on PATH or in REZERV_CHROMIUM")
    with sync_playwright() as playwright:
        flags = [*QUIET, f"--disable-features={','.join(FEATURES_OFF.split())}"]
        browser = playwright.chromium.launch(executable_path=path, args=flags)
        yield browser
        browser.close()


@pytest.fixture
def browser_as(live_server, transactional_db, chromium, settings):
    """`browser_as(user)` gives a Playwright page of its own, already signed in; `browser_as()` a visitor's."""
    settings.SITE_URL = live_server.url
    errors = []

    def note(message):
        # Chromium logs the status of a refused form or a missing page, which the test sees for itself.
        is_refusal = "status of 4" in message.text and "/static/" not in message.location["url"]
        if message.type == "error" and not is_refusal:
            errors.append(f"{message.location['url']}: {message.text}")

    def open_page(user=None, **options):
        context = chromium.new_context(**{"base_url": live_server.url, "locale": "en", **options})
        if user:
            cookies = pages_as(user).cookies.values()
            context.add_cookies([{"name": c.key, "value": c.value, "url": live_server.url} for c in cookies])
        page = context.new_page()
        page.on("console", note)
        page.on("pageerror", lambda error: errors.append(str(error)))
        return page

    yield open_page
    for context in chromium.contexts:
        context.close()
    assert errors == []


def assert_accessible(page):
    options = {"runOnly": {"type": "tag", "values": WCAG_22_AA}, "resultTypes": ["violations"]}
    findings = Axe().run(page, options=options)
    assert findings.violations_count == 0, f"{page.url}\n{findings.generate_report()}"
    assert page.evaluate(SQUEEZED) == [], page.url
