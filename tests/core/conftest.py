import pytest


@pytest.fixture
def mail_server_set(settings):
    """Mail is then meant for delivery. Nothing connects unless a test sends the outbox."""
    settings.SMTP = {"host": "127.0.0.1"}
