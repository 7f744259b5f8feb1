"""A person's own account: name, language, tokens and calendar feed."""

from datetime import timedelta
from typing import Any
from urllib.parse import urlencode
from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from core.accounts.roles import SIGNED_IN
from core.accounts.selectors import has_second_factor
from core.deadlines import feed
from core.people.forms import AccountForm, TokenForm
from core.people.services import update_account
from core.people.tokens import request_token, revoke_tokens
from core.rules import formats
from core.web.access import Request, page
from core.web.form_page import form_page
from core.web.paging import paginate


def show_once(request: Request, *, title: str, secret: str, advice: str, back: str) -> HttpResponse:
    """A secret goes straight into the answer, never through a redirect, which would have to store it."""
    context = {"title": title, "secret": secret, "advice": advice, "back": back}
    return render(request, "accounts/secret.html", context)


@page(SIGNED_IN)
def account(request: Request) -> HttpResponse:
    user = request.user

    def save(data: dict[str, Any]) -> str:
        update_account(user=user, now=timezone.now(), **data)
        return f"{reverse('language', args=[user.language])}?{urlencode({'next': request.path})}"

    return form_page(
        request,
        AccountForm,
        act=save,
        title=_("Your account"),
        submit=_("Save"),
        done=_("Your details are saved."),
        template="accounts/account.html",
        context={"feed_url": feed.address_for(user), "has_second_factor": has_second_factor(user)},
        initial={"name": user.name, "language": user.language},
    )


@page(SIGNED_IN)
def reset_feed(request: Request) -> HttpResponse:
    def reset(_data: dict[str, Any]) -> str:
        feed.reset_address(user=request.user, now=timezone.now())
        return "account"

    return form_page(
        request,
        act=reset,
        title=_("Replace the calendar feed's address"),
        intro=_("The old address will stop working. Subscribe to the new one in your calendar."),
        submit=_("Replace the address"),
        done=_("The feed has a new address."),
        back="account",
    )


@page(SIGNED_IN)
def token_list(request: Request) -> HttpResponse:
    tokens = paginate(request, request.user.tokens.order_by("-created_at", "name"))
    return render(request, "accounts/tokens.html", {"page": tokens, "now": timezone.now()})


@page(SIGNED_IN)
def new_token(request: Request) -> HttpResponse:
    def issue(data: dict[str, Any]) -> HttpResponse:
        now, life = timezone.now(), timedelta(days=data.pop("days"))
        token, secret = request_token(user=request.user, expires_at=now + life, now=now, **data)
        advice = _("Keep it as you would a password. It works until %s.") % formats.moment(token.expires_at)
        return show_once(request, title=_("Your new token"), secret=secret, advice=advice, back="token-list")

    return form_page(
        request,
        TokenForm,
        act=issue,
        title=_("New API token"),
        intro=_("A program with this token acts in your name, and can do what your role allows."),
        submit=_("Issue the token"),
        back="token-list",
    )


@page(SIGNED_IN)
def revoke_token(request: Request, id: UUID) -> HttpResponse:
    token = get_object_or_404(request.user.tokens, pk=id)

    def revoke(_data: dict[str, Any]) -> str:
        revoke_tokens(user=request.user, only=token, actor=request.user, now=timezone.now())
        return "token-list"

    return form_page(
        request,
        act=revoke,
        title=_("Revoke the token “%s”") % token,
        intro=_("It stops working at once, and so does every token that was issued with it."),
        submit=_("Revoke"),
        done=_("The token is revoked."),
        back="token-list",
    )
