from datetime import date, datetime
from decimal import Decimal

from django.db import transaction
from django.utils.translation import gettext as _

from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.services import record
from core.db.locks import lock
from core.rules.field_checks import checked_figure, invalid
from monitoring.policy import events
from monitoring.policy.models import CheckPolicy, TermLengths
from monitoring.rules.constants import LONGEST_AVERAGING_SECONDS, SECONDS_PER_HOUR

LONGEST_TERM_DAYS = 60
_BOUNDS = {
    "first_after_seconds": (0, SECONDS_PER_HOUR),
    "every_seconds": (10, SECONDS_PER_HOUR),
    "averaging_seconds": (1, LONGEST_AVERAGING_SECONDS),
}


def _require_within(field: str, value: int | Decimal, least: int, most: int) -> None:
    if not least <= value <= most:
        raise invalid(field, _("Give a number from %(least)s to %(most)s.") % {"least": least, "most": most})


@transaction.atomic
def set_terms(*, actor: User, now: datetime, **days: int) -> None:
    """For terms that start from now on."""
    require(actor, Permission.ADMINISTER)
    lock("monitoring policy")
    lengths = TermLengths.load()
    for name, value in days.items():
        _require_within(name, value, 1, LONGEST_TERM_DAYS)
        setattr(lengths, name, value)
    lengths.save()
    record(events.TERMS_SET, subject=lengths, actor=actor, now=now, details=days)


@transaction.atomic
def set_checks(
    *, first_date: date, tolerance_percent: Decimal, actor: User, now: datetime, **seconds: int
) -> None:
    require(actor, Permission.ADMINISTER)
    lock("monitoring policy")
    for name, bounds in _BOUNDS.items():
        _require_within(name, seconds[name], *bounds)
    _require_within("tolerance_percent", tolerance_percent, 0, 100)
    policy = CheckPolicy.objects.create(
        first_date=first_date,
        serial=CheckPolicy.objects.count() + 1,
        tolerance_percent=checked_figure(tolerance_percent, field="tolerance_percent"),
        created_by=actor,
        created_at=now,
        **seconds,
    )
    record(events.CHECKS_SET, subject=policy, actor=actor, now=now)
