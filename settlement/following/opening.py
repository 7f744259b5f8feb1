"""Opens a provider's settlement when its awards bind, and follows every later change of them."""

from datetime import datetime

from auctions.awards.binding import holdings_to_settle
from auctions.awards.models import UnitDay
from auctions.details.models import Auction
from billing.cases.models import SEVERAL_CASES
from core.audit.services import record
from core.db.locks import lock, locked
from core.rules.trading_time import Decade, day_end
from settlement.decades import events
from settlement.decades.models import RESERVE, Settlement
from settlement.following.services import follow_inputs, follow_price_task


def follow_awards(auction: Auction, *, at: datetime, keeps_acts: bool = False) -> None:
    """Runs when its results are published or bind. A plant's other owners are followed up too."""
    first_date, last_date = auction.period
    decade = Decade.containing(first_date)
    # First results cut nobody's earlier awards, so until they bind they can only lengthen a term.
    is_first = not auction.first_final_at and auction.results.count() == 1
    if is_first and auction.appeal_due_at and auction.appeal_due_at <= day_end(decade.last_date):
        return
    lock(SEVERAL_CASES)
    in_period = Settlement.objects.filter(first_date__range=(decade.first_date, last_date))
    won = UnitDay.objects.filter(result__auction=auction, accepted_mw__gt=0)
    winners = dict(won.values_list("unit", "unit__provider").distinct())
    holdings = holdings_to_settle(winners, first_date=first_date, last_date=last_date)
    known = list(
        in_period.filter(provider__in={*winners.values(), *(each.seller.provider_id for each in holdings)})
    )
    needed = {
        (Decade.containing(each.date).first_date, each.seller.provider_id)
        for each in holdings
        if each.binds and each.sale.number == auction.number
    }
    needed -= {
        (each.first_date, each.provider_id) for each in known if each.edition_code == auction.edition_code
    }
    for settlement in known:
        follow_inputs(locked(settlement), now=at, cause=str(auction), keeps_acts=keeps_acts)
    for day, provider_id in sorted(needed):
        settlement = Settlement.objects.create(
            kind_code=RESERVE, provider_id=provider_id, first_date=day, edition_code=auction.edition_code
        )
        readers = locked(settlement).accountants
        record(
            events.SETTLEMENT_OPENED,
            subject=settlement,
            actor=None,
            now=at,
            reason=str(auction),
            notify=readers,
        )
        follow_inputs(settlement, now=at)
    for day in sorted({*(each.first_date for each in known), *(day for day, _provider_id in needed)}):
        follow_price_task(day, now=at)
