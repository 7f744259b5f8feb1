"""Operator staff can do nothing in the pages until they have a second factor."""

from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.deprecation import MiddlewareMixin

from core.accounts.selectors import has_second_factor

# Signing in and out, adding the factor, and the API, which takes no session.
_EXEMPT = ("/accounts/", "/language/", "/api/v1/")


def needs_second_factor(user: Any) -> bool:
    is_staff = settings.STAFF_NEED_SECOND_FACTOR and user.is_authenticated and user.is_operator
    return is_staff and not has_second_factor(user)


class RequiredOfStaff(MiddlewareMixin):
    def process_view(self, request: HttpRequest, *_view: Any) -> HttpResponse | None:
        # The cookie first: reading the user would make every public answer vary by it.
        if settings.SESSION_COOKIE_NAME not in request.COOKIES or request.path.startswith(_EXEMPT):
            return None
        return redirect("mfa_index") if needs_second_factor(request.user) else None
