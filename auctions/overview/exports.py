"""The market as a CSV for programs, and as a workbook for people."""

from django.utils.translation import gettext as _

from auctions.overview.by_auction import AuctionFigures, Market
from auctions.overview.scope import Scope
from auctions.overview.selectors import MarketHour, history, market_hours
from auctions.overview.shares import competition, shares
from core.tables import Heading, Sheet, to_csv, to_xlsx


def auctions_csv(market: Market) -> bytes:
    return to_csv(_plain_headings(AuctionFigures._fields), market.auctions)


def hours_csv(scope: Scope) -> bytes:
    return to_csv(_plain_headings(MarketHour._fields), market_hours(scope))


def _plain_headings(names: tuple[str, ...]) -> list[Heading]:
    return [Heading(name, 2 if name.endswith(("price", "value")) else None) for name in names]


def _money() -> tuple[Heading, Heading]:
    return Heading(_("Weighted price, UAH/MW without VAT"), 2), Heading(_("Value, UAH without VAT"), 2)


def workbook(market: Market) -> bytes:
    price, value = _money()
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


def hours_workbook(scope: Scope) -> bytes:
    """The hours, with the market's and competition's tables for the same days."""
    market, (price, value) = history(scope), _money()
    offered, accepted, indispensable = (
        _("Offered, MW·h"),
        _("Accepted, MW·h"),
        _("Hours with an indispensable provider"),
    )
    hour_headings: list[Heading | str] = [
        _("Auction"), _("Cross-section"), _("Date"), _("Hour"), _("Version of the results"), _("Need, MW"),
        _("Of it, an earlier shortfall, MW"),
        _("Offered, MW"), _("Accepted, MW"), Heading(_("Marginal price, UAH/MW without VAT"), 2), price, value,
        _("Bidders"), "HHI", _("Indispensable providers"),
    ]  # fmt: skip
    period_headings: list[Heading | str] = [
        _("First day"), _("Last day"), _("Need, MW·h"), offered, accepted, _("Shortfall, MW·h"), price, value,
        "HHI", indispensable, Heading(_("Cost price at the caps, UAH/MW without VAT"), 2),
    ]  # fmt: skip
    hours = (
        hour._replace(cross_section_name=hour.cross_section_name or _("Whole zone"))[1:]
        for hour in market_hours(scope)
    )
    periods = (
        (each.first_date, each.last_date, each.need_mwh, each.offered_mwh, each.accepted_mwh, each.shortfall_mwh,
         each.weighted_price, each.value, row.hhi, each.indispensable_hours, row.cost_ceiling)
        for each, row in zip(market.periods, competition(scope, market)[1], strict=True)
    )  # fmt: skip
    providers = (
        (each.name, each.offered_mwh, each.accepted_mwh, each.weighted_price, each.value, each.indispensable_hours)
        for each in shares(scope, market.whole)
    )  # fmt: skip
    return to_xlsx(
        Sheet(_("By hour"), hour_headings, hours),
        Sheet(str(scope.by.label), period_headings, periods),
        Sheet(
            _("Providers"),
            [_("Provider"), offered, accepted, price, value, _("Hours indispensable")],
            providers,
        ),
        is_public=True,
    )
