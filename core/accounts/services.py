from datetime import datetime

from allauth.account.models import EmailAddress
from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.db import transaction
from django.utils.translation import gettext as _

from core.accounts import events
from core.accounts.models import Company, User
from core.audit.services import record
from core.db.locks import lock
from core.rules.refusals import BadInput


@transaction.atomic
def create_account(
    *,
    email: str,
    name: str,
    role: str,
    password: str | None,
    now: datetime,
    company: Company | None = None,
    actor: User | None = None,
) -> User:
    """An account whose address counts as confirmed. The caller has checked who may make it."""
    email = email.strip().lower()
    try:
        validate_email(email)
    except ValidationError as error:
        raise BadInput("invalid_email", _("“%s” is not an email address.") % email) from error
    lock(email)
    if User.objects.filter(email=email).exists():
        raise BadInput("email_taken", _("%s already has an account.") % email)
    user = User(email=email, name=name, role=role, company=company)
    user.set_password(password)
    user.save()
    EmailAddress.objects.create(user=user, email=email, verified=True, primary=True)
    record(events.ACCOUNT_CREATED, subject=user, actor=actor, now=now, details={"role": role})
    return user
