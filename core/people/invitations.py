"""One-time links into an account. Nobody but their issuer and their addressee can read them."""

import secrets
from datetime import datetime, timedelta
from typing import Any

from django.conf import settings
from django.db import transaction
from django.urls import reverse
from django.utils.translation import gettext as _

from core.accounts.models import Invitation, User
from core.accounts.roles import Role
from core.accounts.selectors import IS_CONFIRMED, administrators_of, open_invitations
from core.audit.services import record
from core.db.locks import lock, locked
from core.installation.models import OperatorProfile
from core.notices.services import send_letter
from core.people import events, members
from core.people.services import clean_email, create_account
from core.people.tokens import digest_of, revoke_tokens
from core.rules.refusals import BadInput, Forbidden, OutOfOrder

INVITATION_LIFE = timedelta(days=7)
RECOVERY_LIFE = timedelta(days=1)


@transaction.atomic
def invite(*, email: str, role: str, actor: User, now: datetime) -> tuple[Invitation, str | None]:
    """The invitation and, unless only the addressee may have it, its link, which can't be shown again.

    A company mustn't be able to act under a stranger's address. So its link goes to the mailbox alone; or,
    with no mail server, the newcomer has to confirm the address through the operator, as a candidate does.
    """
    members.take_charge(actor)
    members.check_role(role, actor=actor)
    email = clean_email(email)
    if User.objects.filter(email=email).exclude(role=Role.CANDIDATE).filter(IS_CONFIRMED).exists():
        raise BadInput("email_taken", _("%s already has an account.") % email)
    is_shown = actor.is_operator or not settings.SMTP
    invitation, link = _issue(
        email=email,
        company_id=actor.company_id,
        role=role,
        needs_confirmation=is_shown and not actor.is_operator,
        life=INVITATION_LIFE,
        actor=actor,
        now=now,
    )
    context = {"invitation": invitation, "team": team_name(invitation), "link": link}
    letter = "accounts/mail/invitation.txt"
    send_letter(letter, context, to=email, language=actor.language, is_confidential=True, now=now)
    others = administrators_of(actor.company_id).exclude(pk=actor.pk)
    record(events.INVITED, subject=invitation, actor=actor, now=now, details={"role": role}, notify=others)
    return invitation, link if is_shown else None


@transaction.atomic
def offer_recovery(*, person: User, actor: User | None, now: datetime) -> tuple[Invitation, str]:
    """For someone who has lost the password or every factor. `actor` is None at the server's own console.

    The link isn't mailed: a second factor would be worth nothing if the mailbox could replace it.
    """
    if actor:
        members.take_charge(actor, person)
    if actor == person:
        raise Forbidden("own_recovery", _("Another administrator has to issue your recovery link."))
    facts: dict[str, Any] = {
        "email": person.email,
        "company_id": person.company_id,
        "role": person.role,
        "account": person,
    }
    invitation, link = _issue(life=RECOVERY_LIFE, actor=actor, now=now, **facts)
    record(events.RECOVERY_OFFERED, subject=person, actor=actor, now=now, notify=_witnesses(person))
    return invitation, link


@transaction.atomic
def withdraw_invitation(*, invitation: Invitation, actor: User, now: datetime) -> None:
    members.take_charge(actor)
    if invitation.company_id != actor.company_id:
        raise Forbidden("forbidden", _("This person is not your colleague."))
    _use_up(invitation, now=now)
    record(events.INVITATION_WITHDRAWN, subject=invitation, actor=actor, now=now)


def find_invitation(secret: str, *, now: datetime) -> Invitation:
    if invitation := open_invitations(now=now).filter(digest=digest_of(secret)).first():
        return invitation
    raise _spent()


def team_name(invitation: Invitation) -> str:
    return str(invitation.company or OperatorProfile.load().name or "Rezerv")


def invited_candidate(invitation: Invitation) -> User | None:
    """Someone who signed up alone before being invited. The link mustn't take that account over."""
    return User.objects.filter(IS_CONFIRMED, role=Role.CANDIDATE, email=invitation.email).first()


@transaction.atomic
def accept_as_newcomer(
    *, invitation: Invitation, name: str, password: str, language: str, now: datetime
) -> User:
    _use_up(invitation, now=now)
    lock(invitation.email)
    # Anyone can sign up with any address, and that mustn't keep its owner out.
    if squatter := User.objects.filter(~IS_CONFIRMED, email=invitation.email).first():
        members.close_account(squatter, actor=None, now=now)
    user = create_account(
        email=invitation.email,
        name=name,
        role=invitation.role,
        company=invitation.company,
        password=password,
        is_confirmed=not invitation.needs_confirmation,
        actor=invitation.created_by,
        now=now,
    )
    user.language = language
    user.save(update_fields=["language"])
    _record_acceptance(invitation, user, now=now)
    return user


@transaction.atomic
def accept_as_candidate(*, invitation: Invitation, user: User, now: datetime) -> None:
    _use_up(invitation, now=now)
    if locked(user) != invited_candidate(invitation):
        raise Forbidden("forbidden", _("This invitation is for another account."))
    user.role, user.company = invitation.role, invitation.company
    user.save(update_fields=["role", "company"])
    revoke_tokens(user=user, actor=user, now=now)
    _record_acceptance(invitation, user, now=now)


@transaction.atomic
def recover_account(*, invitation: Invitation, password: str, now: datetime) -> None:
    _use_up(invitation, now=now)
    person = invitation.account
    assert person, "an invitation to a new account recovers nothing"
    members.replace_credentials(person, password=password, actor=person, now=now)
    record(events.ACCOUNT_RECOVERED, subject=person, actor=person, now=now, notify=_witnesses(person))


def _issue(
    *, email: str, company_id: Any, life: timedelta, actor: User | None, now: datetime, **facts: Any
) -> tuple[Invitation, str]:
    open_invitations(now=now).filter(email=email, company=company_id).update(ended_at=now)
    secret = secrets.token_urlsafe(32)
    invitation = Invitation.objects.create(
        email=email,
        company_id=company_id,
        digest=digest_of(secret),
        created_by=actor,
        created_at=now,
        expires_at=now + life,
        **facts,
    )
    return invitation, settings.SITE_URL + reverse("invitation", args=[secret])


def _use_up(invitation: Invitation, *, now: datetime) -> None:
    members.lock_team(invitation.company_id)
    if not open_invitations(now=now).filter(pk=invitation.pk).update(ended_at=now):
        raise _spent()


def _spent() -> OutOfOrder:
    message = _("This link has expired, or was used or withdrawn. Ask your administrator for a new one.")
    return OutOfOrder("link_spent", message)


def _witnesses(person: User) -> list[User]:
    return [person] if person.role == Role.CANDIDATE else [person, *administrators_of(person.company_id)]


def _record_acceptance(invitation: Invitation, user: User, *, now: datetime) -> None:
    others, details = administrators_of(user.company_id).exclude(pk=user.pk), {"role": invitation.role}
    record(
        events.INVITATION_ACCEPTED, subject=invitation, actor=user, now=now, details=details, notify=others
    )
