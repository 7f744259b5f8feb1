"""API tokens: named, expiring, revocable, and stored as a digest."""

import hashlib
import secrets
from datetime import datetime, timedelta

from django.db import transaction
from django.utils.translation import gettext as _

from core.accounts.models import Token, User
from core.audit.services import record
from core.db.locks import lock
from core.people import events
from core.rules import formats
from core.rules.refusals import BadInput, Fault, Forbidden

LONGEST_LIFE = timedelta(days=366)


def digest_of(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()


@transaction.atomic
def issue_token(
    *,
    user: User,
    name: str,
    expires_at: datetime,
    now: datetime,
    is_read_only: bool = False,
    parent: Token | None = None,
) -> tuple[Token, str]:
    """The token and its secret, which can't be shown again."""
    secret = f"rzv_{secrets.token_urlsafe(32)}"
    token = Token.objects.create(
        user=user,
        name=name,
        digest=digest_of(secret),
        is_read_only=is_read_only,
        created_at=now,
        expires_at=expires_at,
        parent=parent,
    )
    record(events.TOKEN_ISSUED, subject=token, actor=user, now=now)
    return token, secret


def live_token(secret: str, *, now: datetime) -> Token | None:
    # Not `first()`: the ORM is slow to order so wide a row, and every request waits for it.
    token = next(iter(Token.objects.select_related("user__company").filter(digest=digest_of(secret))), None)
    return token if token and token.is_live(now) and token.user.is_active else None


@transaction.atomic
def request_token(
    *,
    user: User,
    name: str,
    expires_at: datetime,
    is_read_only: bool,
    now: datetime,
    parent: Token | None = None,
) -> tuple[Token, str]:
    """A token that its owner asks for, in a page or with the token `parent`, which it can't outlive."""
    lock(f"tokens {user.pk}")
    latest = now + LONGEST_LIFE
    if parent:
        parent.refresh_from_db()
        if parent.is_read_only or not parent.is_live(now):
            raise Forbidden("forbidden", _("This token can't issue another."))
        latest = min(latest, parent.expires_at)
    if not now < expires_at <= latest:
        message = _("The token must expire in the future, and no later than %s.") % formats.moment(latest)
        fault = Fault(code="out_of_range", message=message, field="expires_at")
        raise BadInput("invalid", _("Some fields are wrong."), faults=[fault])
    return issue_token(
        user=user, name=name, expires_at=expires_at, is_read_only=is_read_only, parent=parent, now=now
    )


@transaction.atomic
def revoke_tokens(*, user: User, actor: User | None, now: datetime, only: Token | None = None) -> None:
    """All of the user's tokens, or `only` that one and those that it has issued."""
    lock(f"tokens {user.pk}")
    live = user.tokens.filter(revoked_at=None, expires_at__gt=now)
    ending = list(live.filter(pk=only.pk) if only else live)
    while ending:
        for token in ending:
            token.revoked_at = now
            token.save(update_fields=["revoked_at"])
            record(events.TOKEN_REVOKED, subject=token, actor=actor, now=now)
        ending = list(live.filter(parent__in=ending))
