"""Writes what allauth does to the audit log, and tells the owner of each change to a way in."""

from typing import Any

from allauth.account import signals as account
from allauth.account.authentication import get_authentication_records
from allauth.mfa import signals as mfa
from django.db import transaction
from django.http import HttpRequest
from django.utils import timezone

from core.accounts.addresses import client_address
from core.accounts.models import User
from core.accounts.roles import Role
from core.audit.event import Event
from core.audit.services import record
from core.people import events
from core.people.tokens import revoke_tokens

_CHANGES = {
    account.password_changed: events.PASSWORD_CHANGED,
    account.password_reset: events.PASSWORD_RESET,
    mfa.authenticator_added: events.FACTOR_ADDED,
    mfa.authenticator_removed: events.FACTOR_REMOVED,
    mfa.authenticator_reset: events.RECOVERY_CODES_REPLACED,
}


def connect() -> None:
    for signal in _CHANGES:
        signal.connect(_changed)
    account.user_logged_in.connect(_signed_in)
    account.email_confirmed.connect(_confirmed)
    mfa.authentication_failed.connect(_wrong_factor)


@transaction.atomic
def log(event: Event, request: HttpRequest, user: User, *, tell: bool = False, **details: Any) -> None:
    # A failed attempt, or a confirmation link, says nothing of who it was.
    actor = None if event in (events.SIGN_IN_FAILED, events.EMAIL_CONFIRMED) else user
    details["address"] = client_address(request)
    record(event, subject=user, actor=actor, now=timezone.now(), details=details, notify=[user] * tell)


def _changed(signal: Any, request: HttpRequest, user: User, authenticator: Any = None, **_: Any) -> None:
    event = _CHANGES[signal]
    details = {"factor": authenticator.type} if authenticator else {}
    # Recovery codes come and go with another factor, of which the owner is told already.
    is_news = event == events.RECOVERY_CODES_REPLACED or details.get("factor") != "recovery_codes"
    log(event, request, user, tell=is_news, **details)
    if event == events.PASSWORD_RESET and user.role == Role.CANDIDATE:
        # Someone else may have signed up with this address, and must keep nothing.
        revoke_tokens(user=user, actor=user, now=timezone.now())


def _signed_in(request: HttpRequest, user: User, **_: Any) -> None:
    methods = [step.get("type", step["method"]) for step in get_authentication_records(request, user)]
    log(events.SIGNED_IN, request, user, methods=methods)


def _confirmed(request: HttpRequest, email_address: Any, **_: Any) -> None:
    log(events.EMAIL_CONFIRMED, request, email_address.user)


def _wrong_factor(request: HttpRequest, user: User, **_: Any) -> None:
    log(events.SIGN_IN_FAILED, request, user, step="second_factor")
