"""What still blocks publishing: the details of clause 3.4, each with its state."""

from datetime import datetime
from typing import NamedTuple

from django.utils.translation import gettext as _

from auctions.details.models import Auction, Venue
from core.installation.models import OperatorProfile
from core.rules import formats
from core.rules.refusals import Fault
from core.rules.trading_time import TradingHour


class Item(NamedTuple):
    field: str
    title: str
    problem: str | None
    clause: str | None


def checklist(auction: Auction, *, now: datetime) -> list[Item]:
    clauses = auction.edition.clauses

    def filled(field: str, title: str, clause: str = clauses.details) -> Item:
        problem = None if getattr(auction, field).strip() else _("Fill in “%s”.") % title
        return Item(field, title, problem, clause)

    unnamed = (
        None if OperatorProfile.load().name else _("An administrator must fill in the operator's details.")
    )
    items = [Item("operator", _("The operator's details"), unnamed, None), filled("title", _("Title"))]
    if auction.edition.needs_justification:
        items.append(filled("justification", _("Why the auction is needed"), "3.2"))
    if auction.cross_section_id:
        unlisted = None if auction.listed_units else _("List the units that can relieve the cross-section.")
        items.append(Item("listed_units", _("Listed units"), unlisted, clauses.cross_section))
    items += [
        Item("need", _("Need by hour"), _need_problem(auction), clauses.details),
        Item("gate_closes_at", _("Gate times"), _gate_problem(auction, now), clauses.details),
        Item("results_at", _("Time of the results"), _results_problem(auction), clauses.details),
        filled("place", _("Place of the auction and of the results")),
        filled("offer_address", _("Address for offers")),
        filled("offer_form", _("Form of offers")),
        filled("contacts", _("Staff contacts")),
    ]
    items += [
        Item("need", _("The Procedure's end"), each.message, each.clause) for each in expiry_faults(auction)
    ]
    if auction.venue == Venue.ONLINE:
        items.append(filled("access", _("How to get access"), clauses.paper))
    return items


def blockers(auction: Auction, *, now: datetime) -> list[Fault]:
    return [
        Fault(code="blocks_publishing", message=item.problem, field=item.field, clause=item.clause)
        for item in checklist(auction, now=now)
        if item.problem
    ]


def expiry_faults(auction: Auction) -> list[Fault]:
    last_date = OperatorProfile.load().procedure_last_date
    if not (last_date and auction.last_date and auction.last_date > last_date):
        return []
    message = _("The Procedure applies only until %s, and the auction buys for a later day.")
    return [Fault(code="procedure_expired", message=message % formats.day(last_date), clause="1.2")]


def _need_problem(auction: Auction) -> str | None:
    if not any(hour.volume_mw for hour in auction.need):
        return _("Give a need above 0 MW for at least one hour.")
    starts_at = TradingHour(*auction.need[0][:2]).starts_at
    if auction.gate_closes_at and starts_at < auction.gate_closes_at:
        return _("Delivery would start on %s, before the gate closes.") % formats.moment(starts_at)
    return None


def _gate_problem(auction: Auction, now: datetime) -> str | None:
    if not (auction.gate_opens_at and auction.gate_closes_at):
        return _("Say when the gate opens and closes.")
    if auction.gate_closes_at <= auction.gate_opens_at:
        return _("The gate must close after it opens.")
    if auction.gate_closes_at <= now:
        return _("The gate would have closed already, on %s.") % formats.moment(auction.gate_closes_at)
    return None


def _results_problem(auction: Auction) -> str | None:
    if auction.results_at is None:
        return _("Say when the results will be published.")
    if auction.gate_closes_at and auction.results_at < auction.gate_closes_at:
        return _("The results can't be published before the gate closes.")
    if auction.appeals_until and auction.appeals_until <= auction.results_at:
        return _("The deadline for appeals must come after the results.")
    return None
