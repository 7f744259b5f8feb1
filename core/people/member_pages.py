"""A company's colleagues and the operator's staff, which are managed alike."""

from typing import Any
from uuid import UUID

from allauth.account.models import EmailAddress
from django.contrib import messages
from django.contrib.auth.views import redirect_to_login
from django.forms import Form
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from core.accounts.models import Invitation, User
from core.accounts.roles import ANYONE, Permission
from core.accounts.selectors import invitations_of, team_of
from core.people import forms, invitations, members
from core.people.pages import show_once
from core.people.services import request_language
from core.rules import formats
from core.web.access import Request, page
from core.web.form_page import form_page


def _team_page(user: User) -> str:
    return "staff" if user.is_operator else "colleagues"


def _show_team(request: Request, title: str) -> HttpResponse:
    user = request.user
    is_manager = user.can(members.permission_to_manage(user))
    waiting = invitations_of(user, now=timezone.now()) if is_manager else []
    context = {"title": title, "people": team_of(user), "is_manager": is_manager, "invitations": waiting}
    return render(request, "accounts/team.html", context)


def _managed_person(request: Request, id: UUID) -> User:
    members.require_manager(request.user)
    return get_object_or_404(team_of(request.user), pk=id)


def _show_link(request: Request, invitation: Invitation, link: str) -> HttpResponse:
    advice = _("Pass it to that person alone: whoever has it gets the account. It works once, until %s.")
    advice %= formats.moment(invitation.expires_at)
    if invitation.needs_confirmation:
        advice += " " + _("No mail is sent, so the operator's administrator then has to confirm the address.")
    title = _("Link for %s") % invitation.email
    return show_once(request, title=title, secret=link, advice=advice, back=_team_page(request.user))


@page(Permission.SEE_COMPANY)
def colleagues(request: Request) -> HttpResponse:
    return _show_team(request, _("Colleagues"))


@page(Permission.SEE_ALL)
def staff(request: Request) -> HttpResponse:
    return _show_team(request, _("Staff"))


@page(Permission.SEE_CASES)
def invite(request: Request) -> HttpResponse:
    actor = request.user
    members.require_manager(actor)

    def send(data: dict[str, Any]) -> HttpResponse | str:
        invitation, link = invitations.invite(actor=actor, now=timezone.now(), **data)
        if link:
            return _show_link(request, invitation, link)
        messages.success(request, _("The invitation is on its way to %s.") % invitation.email)
        return _team_page(actor)

    return form_page(
        request,
        forms.InvitationForm,
        act=send,
        title=_("Invite a colleague"),
        submit=_("Invite"),
        back=_team_page(actor),
        actor=actor,
    )


@page(Permission.SEE_CASES)
def withdraw_invitation(request: Request, id: UUID) -> HttpResponse:
    actor, now = request.user, timezone.now()
    members.require_manager(actor)
    invitation = get_object_or_404(invitations_of(actor, now=now), pk=id)

    def withdraw(_data: dict[str, Any]) -> str:
        invitations.withdraw_invitation(invitation=invitation, actor=actor, now=now)
        return _team_page(actor)

    title, done = _("Withdraw the link for %s") % invitation.email, _("The link no longer works.")
    return form_page(
        request, act=withdraw, title=title, submit=_("Withdraw"), done=done, back=_team_page(actor)
    )


@page(Permission.SEE_CASES)
def change_role(request: Request, id: UUID) -> HttpResponse:
    actor, person = request.user, _managed_person(request, id)

    def change(data: dict[str, Any]) -> str:
        members.change_role(person=person, actor=actor, now=timezone.now(), **data)
        return _team_page(actor)

    return form_page(
        request,
        forms.RoleForm,
        act=change,
        title=_("Role of %s") % (person.name or person.email),
        submit=_("Save"),
        done=_("The role is saved."),
        back=_team_page(actor),
        actor=actor,
        initial={"role": person.role},
    )


@page(Permission.SEE_CASES)
def remove(request: Request, id: UUID) -> HttpResponse:
    actor, person = request.user, _managed_person(request, id)

    def act(data: dict[str, Any]) -> str:
        members.remove_person(person=person, actor=actor, now=timezone.now(), **data)
        return "home" if person == actor else _team_page(actor)

    return form_page(
        request,
        forms.RemovalForm,
        act=act,
        title=_("Remove %s") % (person.name or person.email),
        intro=_("This person's sign-ins and tokens end at once. What they have submitted stays in force."),
        submit=_("Remove"),
        done=_("The account is removed."),
        back=_team_page(actor),
    )


@page(Permission.SEE_CASES)
def offer_recovery(request: Request, id: UUID) -> HttpResponse:
    actor, person = request.user, _managed_person(request, id)

    def offer(_data: dict[str, Any]) -> HttpResponse:
        return _show_link(
            request, *invitations.offer_recovery(person=person, actor=actor, now=timezone.now())
        )

    return form_page(
        request,
        act=offer,
        title=_("Restore access for %s") % (person.name or person.email),
        intro=_(
            "The link sets a new password and removes every second factor and token. First make sure, in person or by a call, that it is your colleague who asks."
        ),
        submit=_("Issue a recovery link"),
        back=_team_page(actor),
    )


@never_cache
@page(ANYONE)
def follow_link(request: Request, secret: str) -> HttpResponse:
    invitation = invitations.find_invitation(secret, now=timezone.now())
    if invitation.account:
        return _recover(request, invitation)
    candidate = invitations.invited_candidate(invitation)
    if candidate and not request.user.is_authenticated:
        return redirect_to_login(request.path)

    def join(data: dict[str, Any]) -> str:
        now, language = timezone.now(), request_language()
        if candidate:
            invitations.accept_as_candidate(invitation=invitation, user=request.user, now=now)
            return "home"
        name, password = data["name"], data["password1"]
        user = invitations.accept_as_newcomer(
            invitation=invitation, name=name, password=password, language=language, now=now
        )
        if invitation.needs_confirmation:
            EmailAddress.objects.get(user=user).send_confirmation(request)
            return "account_email_verification_sent"
        return "account_login"

    facts = {"email": invitation.email, "role": invitation.get_role_display()}
    return form_page(
        request,
        Form if candidate else forms.NewcomerForm,
        act=join,
        title=_("Join %s") % invitations.team_name(invitation),
        intro=_("You will sign in as %(email)s. Your role: %(role)s.") % facts,
        submit=_("Join"),
        done="" if invitation.needs_confirmation and not candidate else _("Your account is ready."),
        template="account/frame.html",
    )


def _recover(request: Request, invitation: Invitation) -> HttpResponse:
    def recover(data: dict[str, Any]) -> str:
        invitations.recover_account(invitation=invitation, password=data["password1"], now=timezone.now())
        return "account_login"

    return form_page(
        request,
        forms.NewPasswordForm,
        act=recover,
        title=_("Restore access for %s") % invitation.email,
        intro=_("Choose a new password. Your second factors and API tokens will be removed."),
        submit=_("Set the password"),
        done=_("Your account is ready."),
        template="account/frame.html",
    )
