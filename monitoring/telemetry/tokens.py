"""Tokens for a plant's own systems, which open nothing but the route that takes its telemetry."""

import secrets
from datetime import datetime

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.request import Request

from core.accounts.models import Token, User
from core.people.tokens import digest_of, request_token, revoke_tokens
from monitoring.telemetry.models import PushToken
from monitoring.telemetry.services import require_sender
from monitoring.units.models import ReserveUnit

PREFIX = "rzp_"


@transaction.atomic
def issue_push_token(
    *,
    unit: ReserveUnit | None,
    name: str,
    expires_at: datetime,
    parent: Token | None = None,
    actor: User,
    now: datetime,
) -> tuple[PushToken, str]:
    """The token and its secret, which can't be shown again."""
    require_sender(actor, unit)
    token, _discarded = request_token(
        user=actor, name=name, expires_at=expires_at, is_read_only=False, parent=parent, now=now
    )
    secret = PREFIX + secrets.token_urlsafe(32)
    return PushToken.objects.create(token=token, digest=digest_of(secret), unit=unit), secret


def revoke_push_token(*, push_token: PushToken, actor: User, now: datetime) -> None:
    require_sender(actor, push_token.unit)
    revoke_tokens(user=push_token.token.user, only=push_token.token, actor=actor, now=now)


class PushTokenAuthentication(BaseAuthentication):
    """Other routes don't use it, so to them the token is unknown."""

    def authenticate(self, request: Request) -> tuple[User, PushToken] | None:
        scheme, _space, secret = request.headers.get("Authorization", "").partition(" ")
        if scheme.lower() != "bearer" or not secret.strip().startswith(PREFIX):
            return None
        rows = PushToken.objects.select_related("token__user__company", "unit")
        found = rows.filter(digest=digest_of(secret.strip())).first()
        if not (found and found.token.is_live(timezone.now()) and found.token.user.is_active):
            raise AuthenticationFailed(_("The token is unknown, expired or revoked."), "invalid_token")
        return found.token.user, found

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"
