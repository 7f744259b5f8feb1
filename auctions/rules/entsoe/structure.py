"""Which elements a bid document may have, and which of their values the Procedure has a place for."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from auctions.rules.entsoe import codes
from auctions.rules.entsoe.tree import Node
from core.rules.i18n import _, gettext_noop
from core.tables.cells import shown

ROOT = "ReserveBid_MarketDocument"
NAMESPACES = [f"urn:iec62325.351:tc57wg16:451-7:reservebiddocument:7:{minor}" for minor in (1, 2, 4)]

# As in a DTD: "?" is optional, "*" any number, "+" at least one. Version 7.4 renamed Measure to Measurement.
_CHILDREN = {
    ROOT: """mRID revisionNumber type process.processType? createdDateTime reserveBid_Period.timeInterval
        sender_MarketParticipant.mRID sender_MarketParticipant.marketRole.type
        receiver_MarketParticipant.mRID receiver_MarketParticipant.marketRole.type
        subject_MarketParticipant.mRID? subject_MarketParticipant.marketRole.type?
        domain.mRID Bid_TimeSeries+""",
    "Bid_TimeSeries": """mRID auction.mRID? businessType acquiring_Domain.mRID connecting_Domain.mRID
        provider_MarketParticipant.mRID? quantity_Measurement_Unit.name currency_Unit.name
        price_Measurement_Unit.name? energyPrice_Measurement_Unit.name? divisible blockBid? status?
        multipartBidIdentification? registeredResource.mRID flowDirection.direction stepIncrementQuantity?
        marketAgreement.type? marketAgreement.mRID? marketAgreement.createdDateTime?
        standard_MarketProduct.marketProductType? original_MarketProduct.marketProductType?
        mktPSRType.psrType? Period+ Reason*""",
    "Period": "timeInterval resolution Point+",
    "Point": "position quantity.quantity minimum_Quantity.quantity? price.amount?",
    "Reason": "code text?",
    "status": "value",
    "timeInterval": "start end",
    "reserveBid_Period.timeInterval": "start end",
}
_COUNTS = {
    parent: {entry.rstrip("?*+"): entry[-1] if entry[-1] in "?*+" else "1" for entry in entries.split()}
    for parent, entries in _CHILDREN.items()
}


class Only(NamedTuple):
    """An element's only allowed values; none at all where the element itself is refused."""

    values: tuple[str, ...]
    code: str
    what: str


def _never(code: str, what: str) -> Only:
    return Only((), code, what)


_ZONE = Only((codes.ZONE,), "other_zone", gettext_noop("Another zone"))
_OTHER_UNIT = gettext_noop("Another unit of measure")
_LINKED = _never("linked_bid", gettext_noop("A linked bid"))
_TIMING = _never("timing_constraint", gettext_noop("A constraint on timing"))
_SHARED = _never("shared_bid", gettext_noop("A bid for other zones or operators"))
_WHOLE_MW_OR_LESS = ("0", "1")

_RULES = {
    "type": Only(codes.BID_TYPES, "other_document_type", gettext_noop("Another type of document")),
    "process.processType": Only((codes.PROCESS,), "other_process", gettext_noop("Another process")),
    "businessType": Only(
        (codes.OFFER, codes.REPLACEMENT_RESERVE), "other_business_type", gettext_noop("Another business type")
    ),
    "domain.mRID": _ZONE,
    "acquiring_Domain.mRID": _ZONE,
    "connecting_Domain.mRID": _ZONE,
    "quantity_Measurement_Unit.name": Only((codes.MEGAWATT,), "other_unit", _OTHER_UNIT),
    "price_Measurement_Unit.name": Only((codes.MEGAWATT, codes.MEGAWATT_HOUR), "other_unit", _OTHER_UNIT),
    "currency_Unit.name": Only((codes.CURRENCY,), "other_currency", gettext_noop("Another currency")),
    "flowDirection.direction": Only((codes.UP,), "other_direction", gettext_noop("Another direction")),
    "resolution": Only(codes.HOURLY, "other_resolution", gettext_noop("Another resolution")),
    "mktPSRType.psrType": Only(tuple(codes.FUELS), "other_fuel", gettext_noop("Another fuel")),
    "value": Only((codes.AVAILABLE,), "other_status", gettext_noop("A conditional or unavailable bid")),
    "divisible": Only((codes.YES,), "indivisible_bid", gettext_noop("An indivisible bid")),
    "blockBid": Only((codes.NO,), "block_bid", gettext_noop("A block bid")),
    "minimum_Quantity.quantity": Only(
        _WHOLE_MW_OR_LESS, "minimum_quantity", gettext_noop("A minimum quantity")
    ),
    "stepIncrementQuantity": Only(
        _WHOLE_MW_OR_LESS, "step_increment", gettext_noop("Another step of quantity")
    ),
    "linkedBidsIdentification": _LINKED,
    "Linked_BidTimeSeries": _LINKED,
    "exclusiveBidsIdentification": _never("exclusive_bid", gettext_noop("An exclusive bid")),
    "inclusiveBidsIdentification": _never("inclusive_bid", gettext_noop("An inclusive bid")),
    "priority": _never("bid_priority", gettext_noop("A priority among bids")),
    "energy_Price.amount": _never("energy_price", gettext_noop("A separate price for energy")),
    "validity_Period.timeInterval": _TIMING,
    **{
        f"{kind}_ConstraintDuration.duration": _TIMING
        for kind in ("activation", "resting", "minimum", "maximum")
    },
    **{f"{kind}_MarketParticipant": _SHARED for kind in ("ProcuredFor", "SharedWith", "ExchangedWith")},
    **{f"Available{kind}_Domain": _SHARED for kind in ("MBA", "BiddingZone")},
}


class Flaw(NamedTuple):
    node: Node
    code: str
    message: str


def flaws(node: Node) -> Iterator[Flaw]:
    """All that is wrong with an element's children and their descendants, except within bids."""
    allowed, seen = _COUNTS.get(node.name, {}), Counter[str]()
    for child in node.children:
        name = child.name.replace("_Measure_", "_Measurement_")
        seen[name] += 1
        rule = _RULES.get(name)
        if rule and not rule.values:
            yield _unsupported(child, rule)
        elif name not in allowed or (seen[name] > 1 and allowed[name] in "1?"):
            yield Flaw(child, "bad_element", _("%s is unknown here, or repeated.") % shown(child.name))
        elif rule and _without_zero_fraction(child.text) not in rule.values:
            yield _unsupported(child, rule)
        elif name not in _COUNTS and not child.text and allowed[name] != "?":
            yield missing(child, name)
        elif name != "Bid_TimeSeries":
            yield from flaws(child)
    for name, count in allowed.items():
        if count in "1+" and not seen[name]:
            yield missing(node, name)


def missing(node: Node, name: str) -> Flaw:
    return Flaw(node, "missing_element", _("%s is missing or empty.") % name)


def _without_zero_fraction(text: str) -> str:
    return re.sub(r"^([0-9]+)\.0*$", r"\1", text)


def _unsupported(node: Node, rule: Only) -> Flaw:
    facts = {
        "what": _(rule.what),
        "name": node.name,
        "value": shown(node.text),
        "allowed": ", ".join(rule.values),
    }
    if rule.values:
        message = _(
            "%(what)s has no place in the Procedure: %(name)s is “%(value)s”, and may be %(allowed)s."
        )
    else:
        message = _("%(what)s has no place in the Procedure: leave out %(name)s.")
    return Flaw(node, rule.code, message % facts)
