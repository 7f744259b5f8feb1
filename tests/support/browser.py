"""Chromium against a live server. A console error on any page fails the test."""

import asyncio
import os
import shutil

import pytest
from axe_playwright_python.base import AXE_SCRIPT, AxeResults
from django.db import connections
from playwright.sync_api import expect, sync_playwright

from tests.support.cast import pages_as

# The first is the same engine without a window around it, and a third quicker.
PROGRAMS = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"]
# Imitating a graphics card costs more than drawing without one.
NO_GPU = ["--disable-gpu", "--disable-software-rasterizer"]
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
# Only what is wrong comes back: carrying the rest out of the page takes as long as the check.
VIOLATIONS = "options => axe.run(options).then(({violations}) => ({violations}))"
PHONE = {"width": 375, "height": 740}

# Only a failure waits this long, and Playwright's own limits are short on a loaded machine.
PATIENCE_MS = 180_000
expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="session")
def shared_chromium():
    """With Playwright's event loop, which would otherwise count as running in every later test."""
    names = [os.environ.get("REZERV_CHROMIUM"), *PROGRAMS]
    path = next(filter(None, map(shutil.which, filter(None, names))), None)
    if path is None:
        pytest.skip("needs Chromium on PATH or in REZERV_CHROMIUM")
    with sync_playwright() as playwright:
        flags = [*QUIET, *NO_GPU, f"--disable-features={','.join(FEATURES_OFF.split())}"]
        browser = playwright.chromium.launch(executable_path=path, args=flags)
        loop = asyncio.get_running_loop()
        asyncio._set_running_loop(None)
        yield browser, loop
        asyncio._set_running_loop(loop)
        browser.close()


@pytest.fixture
def chromium(shared_chromium):
    """Tests share the process, but no context: no cookies, storage or cache."""
    browser, loop = shared_chromium
    asyncio._set_running_loop(loop)
    try:
        yield browser
        for context in browser.contexts:
            context.close()
    finally:
        # Under a running loop, Django gives the thread a second connection.
        connections.close_all()
        asyncio._set_running_loop(None)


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
        context.set_default_timeout(PATIENCE_MS)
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
    # Otherwise each check parses every style sheet again, for an experimental rule that doesn't run.
    options["preload"] = {"assets": ["media"]}
    if not page.evaluate("'axe' in window"):
        page.evaluate(AXE_SCRIPT)
    findings = AxeResults(page.evaluate(VIOLATIONS, options))
    assert findings.violations_count == 0, f"{page.url}\n{findings.generate_report()}"
    assert page.evaluate(SQUEEZED) == [], page.url
