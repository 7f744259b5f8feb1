import os

import hypothesis
import pytest
from django.core.management.commands import flush
from django.utils import translation

from core.db.append_only import drop_triggers

pytest_plugins = ["tests.support.cast", "tests.support.browser"]

hypothesis.settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
hypothesis.settings.load_profile("seeded")

# Playwright's event loop runs in the test's own thread.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"


@pytest.fixture(scope="session", autouse=True)
def flush_may_empty_legal_records():
    """Emptying the tables between tests is what the triggers forbid. Django's flush then puts them back."""
    handle = flush.Command.handle

    def drop_then_flush(self, **options):
        drop_triggers()
        return handle(self, **options)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(flush.Command, "handle", drop_then_flush)
        yield


@pytest.fixture(autouse=True)
def real_outbox_and_english(settings):
    settings.EMAIL_BACKEND = "core.notices.outbox.OutboxBackend"
    with translation.override("en"):
        yield


def pytest_runtest_setup(item):
    if item.get_closest_marker("services") and not all(map(os.environ.get, ["DATABASE_URL", "REDIS_URL"])):
        pytest.skip("needs PostgreSQL and Redis: set DATABASE_URL and REDIS_URL")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("REZERV_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", f"No test may skip in this run: {report.longrepr}"
    return report
