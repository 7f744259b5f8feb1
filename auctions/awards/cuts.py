"""What is cut from awards because their plants had already sold the capacity. Only disclosed awards count here."""

from collections.abc import Sequence

from auctions.awards.holdings import AwardBook
from auctions.awards.models import Result, UnitDay
from auctions.details.models import Auction
from auctions.rules.capacity import Holding, fitted


def cuts_in(result: Result, *, is_expected: bool = True) -> list[Holding]:
    """Its auction's holdings that are cut, by the published versions up to this one."""
    book = _book_of_winners(result.auction)
    holdings = fitted(book.holdings_up_to(result, is_expected=is_expected)) if book else []
    return [each for each in holdings if each.cut_mw and each.sale.number == result.auction.number]


def auctions_cut_by(results: Sequence[Result]) -> list[Auction]:
    """The other auctions whose awards any of these published versions of one auction cuts."""
    auction = results[-1].auction
    if not (book := _book_of_winners(auction)):
        return []
    numbers = {
        each.sale.number
        for result in results
        for each in fitted(book.holdings_up_to(result, is_expected=True))
        if each.cut_mw and any(rival.sale.number == auction.number for rival in each.rivals)
    }
    return list(Auction.objects.filter(number__in=numbers).exclude(pk=auction.pk).order_by("number"))


def has_neighbours(auction: Auction) -> bool:
    """Whether another auction has published results for any of its days."""
    first_date, last_date = auction.period
    others = Auction.objects.filter(first_date__lte=last_date, last_date__gte=first_date)
    return others.exclude(pk=auction.pk).filter(appeal_deadline__isnull=False).exists()


def _book_of_winners(auction: Auction) -> AwardBook | None:
    if not has_neighbours(auction):
        return None
    won = UnitDay.objects.filter(result__auction=auction, accepted_mw__gt=0)
    unit_ids = set(won.values_list("unit", flat=True))
    first_date, last_date = auction.period
    return AwardBook(unit_ids, first_date=first_date, last_date=last_date) if unit_ids else None
