"""The market as a CSV for programs, and as a workbook for people."""

from django.utils.translation import gettext as _

from auctions.overview.selectors import AuctionFigures, Market
from core.tables import Heading, Sheet, to_csv, to_xlsx


def auctions_csv(market: Market) -> bytes:
    headings = [
        Heading(name, 2 if name in ("weighted_price", "value") else None) for name in AuctionFigures._fields
    ]
    return to_csv(headings, market.auctions)


def workbook(market: Market) -> bytes:
    price, value = Heading(_("Weighted price, UAH/MW"), places=2), Heading(_("Value, UAH"), places=2)
    headings: list[Heading | str] = [
        _("Auction"), _("Title"), _("Cross-section"), _("First day"), _("Last day"), _("Need, MW·h"),
        _("Offered, MW·h"), _("Accepted, MW·h"), _("Shortfall, MW·h"), _("Bidders"), price, value,
    ]  # fmt: skip
    auctions = [
        auction._replace(cross_section_name=auction.cross_section_name or _("Whole zone"))[1:]
        for auction in market.auctions
    ]
    months = [(f"{month:%Y-%m}", *figures) for month, *figures in market.provider_months]
    return to_xlsx(
        Sheet(_("Auctions"), headings, auctions),
        Sheet(_("Providers"), [_("Month"), _("Provider"), _("Accepted, MW·h"), value], months),
    )
