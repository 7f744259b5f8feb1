"""Companies that have just taken a market role, and can do nothing in it until staff enter them in its system."""

from datetime import datetime, timedelta
from typing import NamedTuple

from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from core.accounts.models import User
from core.accounts.roles import Permission
from core.rules.systems import MarketRole, System
from core.systems.selectors import systems_on
from providers.register.models import Provider, Standing

# No rule sets a term, and some never need the step: a BSP may sell only balancing energy.
SHOWN_FOR = timedelta(days=30)


class Step(NamedTuple):
    title: StrOrPromise
    system: System
    role: MarketRole
    permission: Permission
    route: str
    done: Q


STEPS = [
    Step(_("Enter as BRPs, with their groups"), System.BALANCING, MarketRole.BRP, Permission.SETTLE,
         "balancing-party-list", Q(balancing_parties__role="brp")),
    Step(_("Enter as BSPs, with their balancing units"), System.BALANCING, MarketRole.BSP, Permission.SETTLE,
         "balancing-party-list", Q(balancing_parties__role="bsp")),
    Step(_("Register their units for monitoring"), System.MONITORING, MarketRole.BSP, Permission.KEEP_REGISTER,
         "monitoring-units", Q(reserve_units__isnull=False)),
    Step(_("Register their green units"), System.CURTAILMENT, MarketRole.GREEN_PRODUCER, Permission.KEEP_REGISTER,
         "green-unit-list", Q(green_units__isnull=False)),
]  # fmt: skip


class Newcomers(NamedTuple):
    title: StrOrPromise
    url: str
    companies: list[Provider]


def newcomers_for(user: User, *, now: datetime) -> list[Newcomers]:
    steps = [step for step in STEPS if user.can(step.permission) and step.system in systems_on()]
    found = [Newcomers(step.title, reverse(step.route), _waiting(step, now)) for step in steps]
    return [each for each in found if each.companies]


def _waiting(step: Step, now: datetime) -> list[Provider]:
    joined = Provider.objects.filter(
        standing=Standing.REGISTERED, contracts__role=step.role, contracts__joined_at__gt=now - SHOWN_FOR
    )
    return [each for each in joined.exclude(step.done).distinct().order_by("name") if step.role in each.roles]
