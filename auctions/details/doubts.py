"""Details that may be published, but look like a slip."""

from collections.abc import Iterator
from datetime import datetime

from django.utils.translation import gettext as _

from auctions.details.models import Auction
from core.installation.models import OperatorProfile
from core.rules import formats
from core.rules.refusals import Fault
from core.rules.terms import PROCEDURE_OUTLIVES_MARTIAL_LAW
from core.rules.trading_time import TradingHour
from providers.register.models import Standing
from providers.register.selectors import declarations_at

# A shortfall is common, and no reason to ask. A need in kW, or with a digit too many, is far beyond this.
TIMES_CAPACITY = 2


def doubts(auction: Auction, *, now: datetime) -> Iterator[Fault]:
    """Of complete details."""
    peak = max(auction.need, key=lambda hour: hour.volume_mw)
    capacity_mw = sum(
        each.pmax_mw
        for each in declarations_at(now).values()
        if not each.is_retired
        and each.unit.provider.standing == Standing.REGISTERED
        and (not auction.cross_section_id or each.unit.code in auction.listed_units)
    )
    if peak.volume_mw >= TIMES_CAPACITY * capacity_mw:
        message = _(
            "The need is %(need)s MW, and all the units that may offer have %(capacity)s MW together."
        )
        message %= {"need": formats.number(peak.volume_mw), "capacity": formats.number(capacity_mw)}
        yield Fault(code="need_above_capacity", message=message, date=peak.date, hour=peak.hour)

    starts_at = TradingHour(*auction.need[0][:2]).starts_at
    if auction.results_at and starts_at < auction.results_at:
        message = _(
            "Delivery starts on %s, before the results are due. An hour that begins before them has no award."
        )
        yield Fault(code="results_after_delivery", message=message % formats.moment(starts_at), clause="5.3")

    profile = OperatorProfile.load()
    resumed = None if profile.martial_law_end_date else profile.holidays_resume_date
    if resumed and auction.period[1] >= resumed + PROCEDURE_OUTLIVES_MARTIAL_LAW:
        message = _(
            "Public holidays are days off again from %s. If martial law ended then, the Procedure no longer applies on these days. An administrator can enter its end in the calendar."
        )
        yield Fault(code="procedure_may_have_expired", message=message % formats.day(resumed), clause="1.2")


def new_doubts(before: Auction, after: Auction, *, now: datetime) -> list[Fault]:
    """An amendment isn't asked about what was already published."""
    known = set(doubts(before, now=now))
    return [each for each in doubts(after, now=now) if each not in known]
