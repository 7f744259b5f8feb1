"""ReserveBid_MarketDocument, read into each unit's steps."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import datetime
from itertools import islice
from typing import NamedTuple

from auctions.rules.entsoe import codes
from auctions.rules.entsoe.header import Header, header_of, utc_instant
from auctions.rules.entsoe.structure import NAMESPACES, ROOT, Flaw, flaws, missing
from auctions.rules.entsoe.tree import Node, parse
from auctions.rules.steps import Step
from core.rules.i18n import _
from core.rules.plant import Fuel
from core.rules.refusals import BadInput, Fault
from core.rules.trading_time import HOUR, TradingHour
from core.tables import BadCell, Scaled, parse_mw, parse_price
from core.tables.cells import shown
from core.tables.limits import MAX_FAULTS

_DECIMAL = re.compile(r"([-+]?)([0-9]{1,17}|(?=\.[0-9]))(?:\.([0-9]{0,17}))?")


class ResourceOffer(NamedTuple):
    fuel: Fuel | None
    steps: list[Step]
    """In time order. A quantity of 0 gives no step."""


@dataclass(frozen=True)
class BidDocument:
    header: Header
    auction_id: str
    offers: dict[str, ResourceOffer]
    """By registeredResource.mRID: a unit's code or its EIC."""


@dataclass(frozen=True, kw_only=True)
class BidFault(Fault):
    """Its `row` is the document's line, and its `field` the element."""

    bid: str | None = None


def read_bid_document(
    content: bytes,
    *,
    auction_id: str | None = None,
    fuel: Fuel | None = None,
    also_called: Collection[str] = (),
) -> BidDocument:
    """`auction_id` and `fuel` stand for bids that name none. A bid that names another is refused.

    `also_called` has the auction's other names, such as its number.
    """
    namespace, root = parse(content)
    if root.name != ROOT or namespace not in NAMESPACES:
        raise BadInput("not_a_bid_document", _("This is not a ReserveBid_MarketDocument 7.1, 7.2 or 7.4."))
    reading = _Reading(root, auction_id, fuel, also_called)
    if faults := list(islice(reading.faults(), MAX_FAULTS)):
        raise BadInput("bad_bid_document", _("The bid document is rejected as a whole."), faults=faults)
    offers = {
        resource: ResourceOffer(reading.fuels.get(resource, fuel), sorted(steps, key=lambda step: step[:2]))
        for resource, steps in reading.steps.items()
    }
    return BidDocument(header_of(root), str(reading.auction_id), offers)


class _Reading:
    """Gathers the steps while it looks for faults."""

    def __init__(
        self, root: Node, auction_id: str | None, fuel: Fuel | None, also_called: Collection[str]
    ) -> None:
        self.root, self.auction_id, self.fuel, self.also_called = root, auction_id, fuel, also_called
        self.period = _interval(root.find("reserveBid_Period.timeInterval"))
        self.steps: dict[str, list[Step]] = {}
        self.fuels: dict[str, Fuel] = {}
        self.bid_ids: set[str | None] = set()

    def faults(self) -> Iterator[Fault]:
        for flaw in list(islice(flaws(self.root), MAX_FAULTS)) or self._header():
            yield _fault(flaw)
        for bid in self.root.all("Bid_TimeSeries"):
            for flaw in list(islice(flaws(bid), MAX_FAULTS)) or self._bid(bid):
                yield _fault(flaw, bid)

    def _header(self) -> Iterator[Flaw]:
        header = header_of(self.root)
        facts = {
            "mRID": header.document_id,
            "revisionNumber": header.revision,
            "createdDateTime": header.created_at,
            "sender_MarketParticipant.mRID": header.sender,
            "receiver_MarketParticipant.mRID": header.receiver,
            "reserveBid_Period.timeInterval": self.period,
        }
        for name, fact in facts.items():
            if fact is None:
                yield Flaw(self.root.all(name)[0], "bad_element", _("%s has no valid value.") % name)

    def _bid(self, bid: Node) -> Iterator[Flaw]:
        if bid.value("mRID") in self.bid_ids:
            yield Flaw(bid, "repeated_bid", _("An earlier bid has the same mRID."))
        self.bid_ids.add(bid.value("mRID"))
        named = bid.value("auction.mRID")
        self.auction_id = self.auction_id or named
        if self.auction_id is None:
            yield missing(bid, "auction.mRID")
        elif named not in (None, self.auction_id, *self.also_called):
            message = _("The bid is for auction “%(named)s”, and the document for “%(expected)s”.")
            # The shortest, since version 7.1 has room for only 35 characters.
            expected = min([self.auction_id, *self.also_called], key=len)
            yield Flaw(bid, "other_auction", message % {"named": shown(str(named)), "expected": expected})
        resource = str(bid.value("registeredResource.mRID"))
        for fuel in _named_fuels(bid):
            if self.fuels.setdefault(resource, self.fuel or fuel) != fuel:
                yield Flaw(bid, "two_fuels", _("More than one fuel is named for the unit."))
        steps, hours = self.steps.setdefault(resource, []), set[TradingHour]()
        for period in bid.all("Period"):
            yield from self._points(period, steps, hours)

    def _points(self, period: Node, steps: list[Step], hours: set[TradingHour]) -> Iterator[Flaw]:
        interval = _interval(period.find("timeInterval"))
        if not interval or not _is_whole_hours_within(interval, self.period or interval):
            message = _(
                "A period must be whole hours in UTC, such as 2027-01-14T22:00Z, within the document's."
            )
            yield Flaw(period, "bad_interval", message)
            return
        start, length = interval[0], (interval[1] - interval[0]) // HOUR
        for point in period.all("Point"):
            text = str(point.value("position"))
            position = int(text) if re.fullmatch(r"\+?[0-9]{1,6}", text) else 0
            hour = TradingHour.containing(start + (position - 1) * HOUR) if 1 <= position <= length else None
            if hour is None or hour in hours:
                message = _("Position “%s” is outside its period, or its hour is already in this bid.")
                yield Flaw(point, "bad_position", message % shown(text))
                continue
            hours.add(hour)
            volume_mw = _figure(point, "quantity.quantity", parse_mw, "bad_quantity")
            if volume_mw == 0:
                continue
            price = _figure(point, "price.amount", parse_price, "bad_price")
            if isinstance(volume_mw, int) and isinstance(price, int):
                steps.append(Step(*hour, price, volume_mw))
            else:
                yield from (figure for figure in (volume_mw, price) if isinstance(figure, Flaw))


def _fault(flaw: Flaw, bid: Node | None = None) -> BidFault:
    resource = bid.value("registeredResource.mRID") if bid else None
    return BidFault(
        code=flaw.code,
        message=flaw.message,
        row=flaw.node.line,
        field=shown(flaw.node.name),
        unit=resource and shown(resource),
        bid=(bid.value("mRID") or "")[: codes.MAX_ID_LENGTH] or None if bid else None,
    )


def _named_fuels(bid: Node) -> Iterator[Fuel]:
    """Only version 7.4 has an element for it, so a remark of “gas” or “mazut” does too."""
    if kind := bid.value("mktPSRType.psrType"):
        yield codes.FUELS[kind]
    for reason in bid.all("Reason"):
        text = (reason.value("text") or "").lower()
        if reason.value("code") == codes.REMARK and text in list(Fuel):
            yield Fuel(text)


def _interval(node: Node | None) -> tuple[datetime, datetime] | None:
    if node is None:
        return None
    start, end = (utc_instant(node.value(name), codes.MINUTE_FORMAT) for name in ("start", "end"))
    return (start, end) if start and end and start < end else None


def _is_whole_hours_within(inner: tuple[datetime, datetime], outer: tuple[datetime, datetime]) -> bool:
    return inner[0].minute == inner[1].minute == 0 and outer[0] <= inner[0] and inner[1] <= outer[1]


def _figure(point: Node, name: str, parse_figure: Scaled, code: str) -> int | Flaw:
    node = point.find(name)
    if node is None:
        return missing(point, name)
    match = _DECIMAL.fullmatch(node.text)
    if not match:
        return Flaw(node, code, _("%s has no valid value.") % name)
    # In XML the point is always decimal; a fourth place keeps 2.500 from looking like thousands.
    figure = f"{node.text}0" if len(match[3] or "") == 3 else node.text.removesuffix(".")
    try:
        return parse_figure(figure)
    except BadCell as refusal:
        return Flaw(node, code, refusal.message)
