"""Drafting an auction like an earlier one, for another period."""

from datetime import date, datetime

from django.utils.translation import gettext as _

from auctions.details.document import INSTANTS, TEXTS
from auctions.details.drafts import Details, draft_auction
from auctions.details.models import Auction
from auctions.rules.repeating import like_period, period_in_title, repeated_need, shifted
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.rules.refusals import BadInput, Fault, OutOfOrder
from core.rules.trading_time import FIRST_DATE, LAST_DATE, month_later

LONGEST_TITLE = 200
_LASTING = (*TEXTS, "edition_code", "cross_section", "listed_units", "publishes_itself")


def lasting_details(auction: Auction) -> Details:
    """All but its need and times. Coal findings aren't details: each holds for one auction."""
    return Details(**{name: getattr(auction, name) for name in _LASTING})  # type: ignore[typeddict-item]


def require_need(auction: Auction) -> None:
    if not auction.need:
        raise OutOfOrder("no_need", _("That auction has no need to copy."))


def repeat_auction(
    *, auction: Auction, first_date: date, actor: User, now: datetime, last_date: date | None = None
) -> Auction:
    """A draft whose need and times keep their places on the wall clock."""
    require(actor, Permission.RUN_AUCTIONS)
    require_need(auction)
    if not FIRST_DATE <= first_date <= LAST_DATE:
        raise _wrong("first_date", _("Check the year."))
    period = (first_date, last_date) if last_date else like_period(auction.period, first_date=first_date)
    if not first_date <= period[1] < month_later(first_date):
        raise _wrong("last_date", _("The last day must be within one calendar month from the first."))
    details, shift = lasting_details(auction), first_date - auction.period[0]
    details["need"] = repeated_need(auction.need, period)
    details["title"] = auction.title.replace(period_in_title(auction.period), period_in_title(period))[
        :LONGEST_TITLE
    ]
    for name in INSTANTS:
        if instant := getattr(auction, name):
            details[name] = shifted(instant, shift)  # type: ignore[literal-required]
    return draft_auction(details=details, actor=actor, now=now)


def _wrong(field: str, message: str) -> BadInput:
    return BadInput("invalid", message, faults=[Fault(code="invalid_date", message=message, field=field)])
