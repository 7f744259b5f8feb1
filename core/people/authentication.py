from django.utils import timezone
from django.utils.translation import gettext as _
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request

from core.accounts.models import Token, User
from core.people.tokens import live_token
from core.rules.refusals import Forbidden


class BearerToken(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[User, Token] | None:
        scheme, _space, secret = request.headers.get("Authorization", "").partition(" ")
        if scheme.lower() != "bearer":
            return None
        token = live_token(secret.strip(), now=timezone.now())
        if token is None:
            raise AuthenticationFailed(_("The token is unknown, expired or revoked."), "invalid_token")
        if token.is_read_only and request.method not in SAFE_METHODS:
            raise Forbidden("read_only_token", _("This token is read-only."))
        return token.user, token

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"
