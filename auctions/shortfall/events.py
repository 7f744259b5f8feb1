from collections.abc import Mapping
from datetime import timedelta
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from core.accounts.roles import Permission
from core.audit.event import Event
from core.deadlines.term import Term
from core.rules import formats


def _amount(figures: Mapping[str, Any]) -> str:
    return gettext("%s MW·h can still be bought.") % formats.number(figures["need_mwh"])


FOUND = Event(
    "shortfall.found",
    _("Part of the need is uncovered"),
    term=_("The time to auction it again"),
    outcome=_amount,
)
LEFT = Event("shortfall.left", _("The shortfall is left uncovered"))
OVERBOUGHT = Event("shortfall.overbought", _("After a correction, this auction buys more than is uncovered"))

COVER = Term(
    "shortfall.cover",
    _("Auction the shortfall again"),
    Permission.RUN_AUCTIONS,
    lapses=True,
    opens_form=True,
    remind_before=timedelta(hours=3),
)
RECOUNT = Term("shortfall.recount", FOUND.label, None, lapses=True)
