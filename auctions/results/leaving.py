"""A unit that leaves the Register, or lowers its Pmax, while it holds awards for hours to come."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from datetime import datetime

from django.utils.translation import gettext as _

from auctions.awards.holdings import AwardBook
from auctions.details.models import Auction
from auctions.results import events
from core.accounts.roles import Permission
from core.accounts.selectors import members_with, staff_with
from core.audit.services import record
from core.rules import formats
from core.rules.refusals import Fault
from core.rules.trading_time import LAST_DATE, TradingHour, kyiv_date
from providers.register.models import Provider, Standing
from providers.register.selectors import declarations_at


def follow_capacity(
    provider: Provider, left_mw: Mapping[str, int], *, now: datetime, is_done: bool
) -> list[Fault]:
    """Only disclosed awards, since a registrar reads this."""
    unit_ids = provider.units.filter(code__in=left_mw).values_list("pk", flat=True)
    book = AwardBook(unit_ids, first_date=kyiv_date(now), last_date=LAST_DATE)
    won: dict[str, Counter[TradingHour]] = defaultdict(Counter)
    numbers = defaultdict(set)
    for outlook in book.outlooks():
        held: dict[str, Counter[TradingHour]] = defaultdict(Counter)
        for each in outlook:
            if each.seller.code in left_mw and not each.is_forfeited:
                held[each.seller.code].update(
                    {TradingHour(each.date, hour): mw for hour, mw in each.won_mw.items()}
                )
                numbers[each.seller.code].add(each.sale.number)
        for code, hours in held.items():
            won[code] |= hours
    faults = []
    for code, hours in sorted(won.items()):
        beyond = {
            hour: mw - left_mw[code]
            for hour, mw in hours.items()
            if mw > left_mw[code] and hour.starts_at >= now
        }
        if beyond:
            message = _(
                "The unit has sold %(volume)s MW·h more than this leaves it, up to %(day)s, in № %(numbers)s. Those awards stand until the results are corrected."
            )
            message %= {
                "volume": formats.number(sum(beyond.values())),
                "day": formats.day(max(beyond).date),
                "numbers": ", ".join(sorted(numbers[code])),
            }
            faults.append(Fault(code="live_awards", message=message, unit=code))
    if faults and is_done:
        readers = [
            *staff_with(Permission.RUN_AUCTIONS),
            *members_with(Permission.TRADE, company_ids=[provider.pk]),
        ]
        reason = "; ".join(f"{each.unit}: № {', '.join(sorted(numbers[each.unit or '']))}" for each in faults)
        record(events.UNIT_LEFT, subject=provider, actor=None, now=now, reason=reason, notify=readers)
    return faults


def report_weakened(auction: Auction, *, now: datetime) -> list[Fault]:
    """Once its awards are disclosed: the bidders whose Register entry has changed for the worse since closure."""
    at_closure = declarations_at(
        auction.gate[1], unit_ids=set(auction.offer_versions.values_list("unit", flat=True))
    )
    left_mw: dict[Provider, dict[str, int]] = defaultdict(dict)
    for unit_id, declared in declarations_at(now, unit_ids=at_closure).items():
        unit = declared.unit
        pmax_mw = (
            0 if declared.is_retired or unit.provider.standing != Standing.REGISTERED else declared.pmax_mw
        )
        if pmax_mw < at_closure[unit_id].pmax_mw:
            left_mw[unit.provider][unit.code] = pmax_mw
    return [
        fault
        for provider, left in left_mw.items()
        for fault in follow_capacity(provider, left, now=now, is_done=True)
    ]
