from datetime import datetime

from allauth.account.models import EmailAddress
from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from core.accounts.models import Company, User
from core.audit.services import record
from core.db.locks import lock
from core.people import events
from core.rules.refusals import BadInput


def request_language() -> str:
    return get_language() or settings.LANGUAGE_CODE


def clean_email(text: str) -> str:
    email = text.strip().lower()
    try:
        return User._meta.get_field("email").clean(email, None)
    except ValidationError as error:
        raise BadInput("invalid_email", _("“%s” is not an email address.") % email) from error


@transaction.atomic
def create_account(
    *,
    email: str,
    name: str,
    role: str,
    password: str | None,
    now: datetime,
    company: Company | None = None,
    is_confirmed: bool = True,
    actor: User | None = None,
) -> User:
    """The caller has checked who may make it. Nobody signs in until the address is confirmed."""
    email = clean_email(email)
    lock(email)
    if User.objects.filter(email=email).exists():
        raise BadInput("email_taken", _("%s already has an account.") % email)
    user = User(email=email, name=name, role=role, company=company)
    user.set_password(password)
    user.save()
    EmailAddress.objects.create(user=user, email=email, verified=is_confirmed, primary=True)
    record(events.ACCOUNT_CREATED, subject=user, actor=actor, now=now, details={"role": role})
    return user


@transaction.atomic
def update_account(*, user: User, name: str, language: str, now: datetime) -> None:
    if (name, language) != (user.name, user.language):
        user.name, user.language = name, language
        user.save(update_fields=["name", "language"])
        details = {"name": name, "language": language}
        record(events.ACCOUNT_CHANGED, subject=user, actor=user, now=now, details=details)
