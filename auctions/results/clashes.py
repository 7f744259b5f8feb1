"""Where results sell what another auction has already bought from the same plant."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta
from uuid import UUID

from django.utils.translation import gettext as _

from auctions.awards.cuts import has_neighbours
from auctions.awards.holdings import AwardBook, Sellers
from auctions.details.models import Auction
from auctions.rules.capacity import Holding, Sale, fitted
from auctions.rules.outcome import Outcome
from auctions.rules.reigns import Reign
from auctions.rules.totals import by_bidder_and_day
from core.rules import formats
from core.rules.plant import Fuel
from core.rules.refusals import Fault
from providers.register.models import Unit
from providers.register.plants import Plants


def clashes(
    auction: Auction, outcome: Outcome, *, since: datetime, as_of: datetime, is_public: bool, for_staff: bool
) -> list[Fault]:
    """In the hours from `since`, with the awards published by `as_of`.

    Of sealed awards, staff learn only that one company's own clash, and others nothing.
    """
    first_date, last_date = auction.period
    if not (is_public or for_staff) or not has_neighbours(auction):
        return []
    unit_ids, plants = _unit_ids(outcome), Plants()
    book = AwardBook(
        unit_ids, first_date=first_date, last_date=last_date, without=auction, plants=plants,
        sealed_of=plants.kin(unit_ids) if for_staff else (),
    )  # fmt: skip
    outlooks = [[each for each in held if each.since < as_of] for held in book.outlooks()]
    days = {each.date for held in outlooks for each in held}
    own = (
        [
            each
            for each in _held(auction, outcome, Sellers(unit_ids, plants), since, as_of)
            if each.date in days
        ]
        if days
        else []
    )
    found: dict[tuple[str, str | None], Fault] = {}
    for held in outlooks:
        if is_public:
            disclosed = [each for each in held if each.sale.is_disclosed]
            found |= {(each.code, each.unit): each for each in _named(auction, [*disclosed, *own])}
        for provider_id in {
            each.seller.provider_id for each in held if not (is_public and each.sale.is_disclosed)
        }:
            one_company = [each for each in (*held, *own) if each.seller.provider_id == provider_id]
            if any((each.code, each.unit) not in found for each in _named(auction, one_company)):
                message = _(
                    "Some awards exceed what their plants have left after other auctions. They are named once the offers are public. The later award is paid only as far as it fits."
                )
                found["sealed", None] = Fault(code="oversold", message=message, clause=_clause(auction))
    return list(found.values())


def cuts_if_published(auction: Auction, outcome: Outcome, *, now: datetime) -> list[Holding]:
    """The holdings that disclosed awards would cut. Only for an auction whose offers are public."""
    if not has_neighbours(auction):
        return []
    unit_ids, plants, (first_date, last_date) = _unit_ids(outcome), Plants(), auction.period
    book = AwardBook(unit_ids, first_date=first_date, last_date=last_date, without=auction, plants=plants)
    own = _held(auction, outcome, Sellers(unit_ids, plants), now, now + timedelta.resolution)
    holdings = fitted([*book.holdings(is_expected=True), *own])
    return [each for each in holdings if each.cut_mw and each.sale.number == auction.number]


def _unit_ids(outcome: Outcome) -> set[UUID]:
    units = Unit.objects.filter(code__in=[bidder.unit for bidder in outcome.bidders])
    return set(units.values_list("pk", flat=True))


def _held(
    auction: Auction, outcome: Outcome, sellers: Sellers, since: datetime, as_of: datetime
) -> Iterator[Holding]:
    sale, reign = Sale(auction.number, auction.edition_code, as_of, False, False), Reign(0, since, None)
    for day in by_bidder_and_day(outcome):
        hours = reign.hours_of(day.date)
        if steps := [step for step in day.awards if step[0] in hours]:
            seller = sellers.at(sellers.unit_ids[day.bidder.unit], auction.gate[1])
            yield Holding(
                sale=sale, seller=seller, since=as_of, date=day.date, fuel=Fuel(day.bidder.fuel), steps=steps
            )


def _named(auction: Auction, holdings: Iterable[Holding]) -> Iterator[Fault]:
    """One for each unit and kind, placed at its first such hour."""
    by_unit = defaultdict(list)
    for each in fitted(holdings):
        if each.rivals and each.sale.number == auction.number:
            by_unit[each.seller.code].append(each)
    for code, days in sorted(by_unit.items()):
        if over := [(each.date, hour, mw, each) for each in days for hour, mw in each.cut_mw.items()]:
            message = _(
                "With what the same plant holds in %(others)s, this award exceeds its Pmax by %(volume)s MW·h, from this hour on. The later award is paid only as far as it fits."
            )
            message %= {
                "others": _listed(
                    rival for _day, hour, _mw, each in over for rival in each.rivals if hour in rival.won_mw
                ),
                "volume": formats.number(sum(cut[2] for cut in over)),
            }
            day, hour = min(cut[:2] for cut in over)
            yield Fault(
                code="oversold", message=message, clause=_clause(auction), unit=code, date=day, hour=hour
            )
        if mixed := [rival for each in days for rival in each.rivals if rival.fuel != each.fuel]:
            message = _("The same plant holds an award on another fuel in %s.") % _listed(mixed)
            yield Fault(
                code="other_fuel", message=message, clause=auction.edition.clauses.one_fuel, unit=code
            )


def _listed(holdings: Iterable[Holding]) -> str:
    return ", ".join(sorted({f"№ {each.sale.number} ({each.seller.code})" for each in holdings}))


def _clause(auction: Auction) -> str:
    return auction.edition.clauses.station_as_unit
