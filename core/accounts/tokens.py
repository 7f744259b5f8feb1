"""API tokens: named, expiring, revocable, and stored as a digest."""

import hashlib
import secrets
from datetime import datetime

from django.db import transaction

from core.accounts import events
from core.accounts.models import Token, User
from core.audit.services import record


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()


@transaction.atomic
def issue_token(
    *, user: User, name: str, expires_at: datetime, now: datetime, is_read_only: bool = False
) -> tuple[Token, str]:
    """The token and its secret, which can't be shown again."""
    secret = f"rzv_{secrets.token_urlsafe(32)}"
    token = Token.objects.create(
        user=user,
        name=name,
        digest=_digest(secret),
        is_read_only=is_read_only,
        created_at=now,
        expires_at=expires_at,
    )
    record(events.TOKEN_ISSUED, subject=token, actor=user, now=now)
    return token, secret


def live_token(secret: str, *, now: datetime) -> Token | None:
    token = Token.objects.select_related("user").filter(digest=_digest(secret)).first()
    is_live = token and token.revoked_at is None and now < token.expires_at and token.user.is_active
    return token if is_live else None
