import gc
import os

import hypothesis
import pytest
from django.utils import translation
from hypothesis.internal.conjecture import providers

from tests.support.thorough import IS_THOROUGH

pytest_plugins = [
    f"tests.support.{name}" for name in ("stack", "columns", "database", "kept", "cast", "browser")
]

hypothesis.settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
hypothesis.settings.load_profile("seeded")
if not IS_THOROUGH:
    # Hypothesis would also draw the constants of every loaded module, so that any edit changed all examples.
    providers.is_local_module_file = lambda _path: False

# Playwright's event loop runs in the test's own thread.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"


@pytest.fixture(autouse=True)
def real_outbox_and_english(settings):
    settings.EMAIL_BACKEND = "core.notices.outbox.OutboxBackend"
    with translation.override("en"):
        yield


def pytest_collection_finish():
    """All that is imported by now stays, so the garbage collector needn't look through it again."""
    gc.freeze()


def pytest_runtest_setup(item):
    if item.get_closest_marker("services") and not all(map(os.environ.get, ["DATABASE_URL", "REDIS_URL"])):
        pytest.skip("needs PostgreSQL and Redis: set DATABASE_URL and REDIS_URL")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("REZERV_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", f"No test may skip in this run: {report.longrepr}"
    return report
