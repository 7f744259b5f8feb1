"""Real requests in each person's name, each of which is then undone."""

import time
from contextlib import contextmanager
from datetime import timedelta
from functools import partial
from http.cookies import SimpleCookie

from django.conf import settings
from django.db import transaction
from django.test import Client

from core.jobs.runner import run_pending
from core.people.tokens import issue_token
from tests.guards.client import QuickClient
from tests.guards.market import NOW


@contextmanager
def undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def succeeded(response):
    return response.status_code < 400 and not is_shut(response)


def is_broken(response):
    """Readiness is 503 by rights, since the clock is stopped and no process has reported in."""
    return response.status_code >= 500 and response.request["PATH_INFO"] != "/readyz"


def is_shut(response):
    to_sign_in = response.headers.get("Location", "").startswith("/accounts/login/?next=")
    return to_sign_in or response.status_code in (401, 403, 404)


class Visitors:
    def __init__(self, people):
        self.client, self.cookies, self.headers = QuickClient(), {}, {"anonymous": {}}
        for name, user in people.items():
            self.cookies[name], self.headers[name] = _signed_in(user), _bearer(user)
        self.headers["read_only"] = _bearer(people["company_admin"], is_read_only=True)

    def ask(self, person, method, address, body=None, **options):
        """A person brings a token to the API and a session to the pages. The read-only token goes everywhere."""
        has_token = "/api/v1/" in address or person == "read_only"
        self.client.cookies = SimpleCookie({} if has_token else self.cookies.get(person, {}))
        options |= {"headers": self.headers[person] if has_token else {}, "REMOTE_ADDR": "192.0.2.1"}
        with undone():
            send = partial(getattr(self.client, method.lower()), address, body, **options)
            if (response := send()).status_code == 202:
                run_pending()
                response = send()
            response.body = response.getvalue()
        return response


def _signed_in(user):
    client = Client()
    client.force_login(user)
    session = client.session
    # Just now, so that the pages of second factors don't ask for the password first.
    session["account_authentication_methods"] = [{"method": "password", "at": time.time()}]
    session.save()
    return {settings.SESSION_COOKIE_NAME: session.session_key}


def _bearer(user, **options):
    _, secret = issue_token(user=user, name="guards", expires_at=NOW + timedelta(days=30), now=NOW, **options)
    return {"Authorization": f"Bearer {secret}"}
