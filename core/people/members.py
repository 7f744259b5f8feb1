"""An administrator's say over its own team: a company's members, or the operator's staff. Never the other's."""

from datetime import datetime

from allauth.account.models import EmailAddress
from allauth.mfa.models import Authenticator
from django.db import transaction
from django.db.models import Q
from django.utils.translation import gettext as _

from core.accounts.models import User
from core.accounts.roles import MEMBER_ROLES, STAFF_ROLES, Permission, Role, require
from core.accounts.selectors import IS_CONFIRMED, administrators_of, open_invitations, team_of
from core.audit.services import record
from core.db.locks import lock
from core.people import events
from core.people.tokens import revoke_tokens
from core.rules.refusals import BadInput, Forbidden, OutOfOrder


def permission_to_manage(user: User) -> Permission:
    return Permission.ADMINISTER if user.is_operator else Permission.MANAGE_COMPANY


def require_manager(user: User) -> None:
    require(user, permission_to_manage(user))


def roles_given_by(user: User) -> list[Role]:
    return [Role(role) for role in (STAFF_ROLES if user.is_operator else MEMBER_ROLES)]


def check_role(role: str, *, actor: User) -> None:
    roles = roles_given_by(actor)
    if role not in roles:
        names = ", ".join(str(role.label) for role in roles)
        raise BadInput("wrong_role", _("Choose one of these roles: %s.") % names)


def lock_team(company_id: object) -> None:
    lock(f"team {company_id}")


def take_charge(actor: User, person: User | None = None) -> None:
    """Lock the actor's team and read both people again: two administrators may be removing each other."""
    lock_team(actor.company_id)
    actor.refresh_from_db()
    require_manager(actor)
    if person:
        if not team_of(actor).filter(pk=person.pk).exists():
            raise Forbidden("forbidden", _("This person is not your colleague."))
        person.refresh_from_db()


@transaction.atomic
def change_role(*, person: User, role: str, actor: User, now: datetime) -> None:
    take_charge(actor, person)
    check_role(role, actor=actor)
    if role == person.role:
        return
    _keep_an_administrator(without=person)
    details = {"from": person.role, "to": str(role)}
    person.role = role
    person.save(update_fields=["role"])
    _end_links(person, now=now)
    record(events.ROLE_CHANGED, subject=person, actor=actor, now=now, details=details, notify=[person])


@transaction.atomic
def remove_person(*, person: User, actor: User, now: datetime, reason: str = "") -> None:
    take_charge(actor, person)
    _keep_an_administrator(without=person)
    close_account(person, actor=actor, now=now, reason=reason)


def close_account(person: User, *, actor: User | None, now: datetime, reason: str = "") -> None:
    """The row stays for the records that name it, but gives up its address, which may be needed again."""
    record(events.ACCOUNT_REMOVED, subject=person, actor=actor, now=now, reason=reason)
    EmailAddress.objects.filter(user=person).delete()
    person.email = f"{person.email[:230]}.{person.pk.hex[:8]}.invalid"
    person.is_active = False
    person.save(update_fields=["email", "is_active"])
    replace_credentials(person, password=None, actor=actor, now=now)


def replace_credentials(person: User, *, password: str | None, actor: User | None, now: datetime) -> None:
    """End every way into the account. Sessions end because each is tied to the password's hash."""
    person.set_password(password)
    person.feed_version += 1
    person.save(update_fields=["password", "feed_version"])
    Authenticator.objects.filter(user=person).delete()
    revoke_tokens(user=person, actor=actor, now=now)
    _end_links(person, now=now)


def _end_links(person: User, *, now: datetime) -> None:
    """Whoever issued a link has seen it, and could come back in by it."""
    open_invitations(now=now).filter(Q(created_by=person) | Q(account=person)).update(ended_at=now)


def _keep_an_administrator(*, without: User) -> None:
    if not administrators_of(without.company_id).filter(IS_CONFIRMED).exclude(pk=without.pk).exists():
        message = _("This is the last administrator. Make someone else an administrator first.")
        raise OutOfOrder("last_administrator", message)
