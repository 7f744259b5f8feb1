"""Suspending, reinstating and removing a provider, each with a reason."""

from collections.abc import Collection
from datetime import datetime
from typing import NamedTuple

from django.db import transaction
from django.utils.translation import gettext as _

from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.event import Event
from core.rules.refusals import required_text
from providers.applications.selectors import open_application
from providers.applications.services import close_application
from providers.inquiries.services import withdraw_inquiry
from providers.register import events
from providers.register.entry import require_standing, set_standing
from providers.register.models import UNDER_CONTRACT, Provider, Standing
from providers.register.obligations import follow_capacity


class Transition(NamedTuple):
    starts_from: Collection[Standing]
    event: Event


TRANSITIONS: dict[str, Transition] = {
    Standing.SUSPENDED: Transition([Standing.REGISTERED], events.SUSPENDED),
    Standing.REGISTERED: Transition([Standing.SUSPENDED], events.REINSTATED),
    Standing.REMOVED: Transition(UNDER_CONTRACT, events.REMOVED),
}


@transaction.atomic
def change_standing(*, provider: Provider, standing: str, actor: User, reason: str, now: datetime) -> None:
    """Removal closes the provider's open change and requests. It comes back only by a new application."""
    require(actor, Permission.KEEP_REGISTER)
    transition = TRANSITIONS[standing]
    require_standing(provider, transition.starts_from, clause="2.4")
    reason = required_text(reason, field="reason", message=_("Give the reason."))
    set_standing(provider, Standing(standing), event=transition.event, actor=actor, now=now, reason=reason)
    if standing != Standing.REGISTERED:
        codes = provider.units.values_list("code", flat=True)
        follow_capacity(provider, dict.fromkeys(codes, 0), now=now, is_done=True)
    if standing == Standing.REMOVED:
        if change := open_application(provider, now=now):
            close_application(change, actor=actor, now=now)
        for inquiry in provider.inquiries.filter(answered_at=None, withdrawn_at=None):
            withdraw_inquiry(inquiry=inquiry, actor=actor, now=now)
