from collections.abc import Mapping
from datetime import date
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from balancing.rules.terms import EXPIRY_WARNING
from core.accounts.roles import Permission
from core.audit.event import Event
from core.deadlines.term import Term
from core.rules import formats

RENEW = Term(
    "balancing.expiry",
    _("Renew the guarantee before it expires"),
    Permission.ACCOUNT,
    lapses=True,
    remind_before=EXPIRY_WARNING,
)


def _in_words(figures: Mapping[str, Any]) -> str:
    sums = {name: formats.uah(figures[name]) for name in ("required", "held")}
    message = gettext("Trading day %(day)s requires %(required)s UAH, and you hold %(held)s UAH.")
    return message % (sums | {"day": formats.day(date.fromisoformat(figures["day"]))})


INSTRUMENT_ADDED = Event("balancing.instrument_added", _("Guarantee entered"))
INSTRUMENT_RELEASED = Event("balancing.instrument_released", _("Guarantee released"))
NEAR = Event("balancing.guarantee_near", _("Your guarantee may soon fall short"), outcome=_in_words)
SHORT = Event("balancing.guarantee_short", _("Your guarantee must be increased"), outcome=_in_words)
NO_PRICES = Event("balancing.no_prices", _("Guarantees can't be checked without 30 days of imbalance prices"))
