"""What the administrator of a new installation still has to do."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import NamedTuple

from allauth.account import app_settings as allauth
from django.conf import settings
from django.utils.translation import gettext as _

from balancing.parties.models import Market
from billing.acts.parties import PARTY_DETAILS
from core.accounts.models import User
from core.accounts.roles import Role
from core.accounts.selectors import IS_CONFIRMED
from core.installation.models import OperatorProfile
from core.notices.models import Mail
from core.rules.systems import System
from core.systems.selectors import systems_on
from monitoring.policy.models import CheckPolicy
from providers.publications.models import Publication, PublicationKind

MOST_ADDRESSES_SHOWN = 10


class SetupStep(NamedTuple):
    title: str
    why: str
    route: str
    is_done: bool


def unfinished_setup() -> list[SetupStep]:
    """Every step while any is left to do, and then none."""
    steps = [] if settings.DEMO else _steps()
    return [] if all(step.is_done for step in steps) else steps


def _steps() -> list[SetupStep]:
    profile = OperatorProfile.load()
    published = {*Publication.in_force().values_list("kind", flat=True), PublicationKind.OTHER}
    unpublished = [str(kind.label) for kind in PublicationKind if kind not in published]
    blank = [
        str(getattr(profile._meta.get_field(name), "verbose_name", name))
        for name in PARTY_DETAILS
        if not getattr(profile, name)
    ]
    return [
        SetupStep(
            _("Fill in the operator's details"),
            _("Announcements and acts need them. Missing: %s.") % ", ".join(blank),
            "operator-settings-edit",
            not blank,
        ),
        SetupStep(
            _("Invite a second administrator"),
            _("Nobody can restore their own access, and a paper auction takes two officers."),
            "staff",
            User.objects.filter(role=Role.ADMINISTRATOR, is_active=True).count() > 1,
        ),
        SetupStep(
            _("Publish the contract and forms"),
            _("Candidates need them to apply. Missing: %s.") % ", ".join(unpublished).lower(),
            "register",
            not unpublished,
        ),
        *_steps_of_systems(),
    ]


def _steps_of_systems() -> Iterator[SetupStep]:
    if System.BALANCING in systems_on():
        yield SetupStep(
            _("Save the balancing market's settings"),
            _("Nothing is settled without the first month and the special-regime account."),
            "balancing-settings",
            Market.objects.exists(),
        )
    if System.MONITORING in systems_on():
        yield SetupStep(
            _("Set the checks of manual reserves"),
            _("Until they are set, an hour with a command has no data."),
            "monitoring-checks",
            CheckPolicy.objects.exists(),
        )


def awaiting_confirmation(*, now: datetime) -> list[str]:
    """Addresses whose link still works and lies in kept mail, where only an administrator can get it."""
    if settings.SMTP:
        return []
    recent = Mail.objects.filter(created_at__gt=now - timedelta(days=allauth.EMAIL_CONFIRMATION_EXPIRE_DAYS))
    waiting = User.objects.filter(~IS_CONFIRMED, email__in=recent.values("to"))
    return list(waiting.order_by("-emailaddress__pk").values_list("email", flat=True)[:MOST_ADDRESSES_SHOWN])
