import pytest
from django.core.cache import cache


@pytest.fixture
def fresh_counts(db):
    """The table of sign-in counts is no model's, so the flush after a browser test leaves it full."""
    cache.clear()


@pytest.fixture
def mail_server_set(settings):
    """Mail is then meant for delivery. Nothing connects unless a test sends the outbox."""
    settings.SMTP = {"host": "127.0.0.1"}
