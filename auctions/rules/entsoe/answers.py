"""The documents that the operator sends: acknowledgements (8.1) and allocation results (6.4)."""

import uuid
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from datetime import UTC, date, datetime
from itertools import groupby
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from auctions.rules.entsoe import codes
from auctions.rules.entsoe.bids import BidFault
from auctions.rules.entsoe.codes import Party
from auctions.rules.entsoe.header import Header
from core.rules.amounts import uah_text
from core.rules.printable import printable
from core.rules.refusals import Fault, Forbidden, OutOfOrder, Refusal
from core.rules.trading_time import HOUR, TradingHour, day_end, day_start

_NAMESPACE = "urn:iec62325.351:tc57wg16:451-"
_ZONE = Party(codes.ZONE)


class Award(NamedTuple):
    """One offered step and its outcome."""

    unit: str
    date: date
    hour: int
    price: int
    volume_mw: int
    accepted_mw: int

    @property
    def starts_at(self) -> datetime:
        return TradingHour(self.date, self.hour).starts_at


def acknowledgement(
    received: Header,
    *,
    sender: Party,
    created_at: datetime,
    receiver: Party | None = None,
    refusal: Refusal | None = None,
    remarks: Iterable[str] = (),
) -> bytes:
    """Accept or reject a document as a whole. `remarks` carry such things as receipts and warnings."""
    root = Element("Acknowledgement_MarketDocument", xmlns=f"{_NAMESPACE}1:acknowledgementdocument:8:1")
    _add(root, {"mRID": uuid.uuid4(), "createdDateTime": created_at})
    _add_parties(root, sender, receiver or received.sender or Party("UNKNOWN", codes.NATIONAL))
    facts = {
        "mRID": received.document_id,
        "revisionNumber": received.revision,
        "type": received.type,
        "process.processType": received.process,
        "createdDateTime": received.created_at,
    }
    _add(root, {f"received_MarketDocument.{name}": fact for name, fact in facts.items()})
    if refusal:
        _add_refusal(root, refusal)
    else:
        _add_reason(root, codes.DOCUMENT_ACCEPTED)
    for remark in remarks:
        _add_reason(root, codes.REMARK, remark)
    return _serialised(root)


def _add_refusal(root: Element, refusal: Refusal) -> None:
    by_bid: dict[str | None, list[Fault]] = defaultdict(list)
    for fault in refusal.faults:
        by_bid[fault.bid if isinstance(fault, BidFault) else None].append(fault)
    general = by_bid.pop(None, [])
    for bid, faults in by_bid.items():
        _add_faults(_add(SubElement(root, "Rejected_TimeSeries"), {"mRID": bid}), faults)
    _add_reason(root, codes.DOCUMENT_REJECTED, refusal.headline)
    kinds: dict[type, str] = {OutOfOrder: codes.GATE_NOT_OPEN, Forbidden: codes.NO_VALID_CONTRACT}
    of_kind = next((code for kind, code in kinds.items() if isinstance(refusal, kind)), None)
    if code := codes.REASONS.get(refusal.code, of_kind):
        _add_reason(root, code, refusal.headline)
    _add_faults(root, general)


def _add_faults(parent: Element, faults: Iterable[Fault]) -> None:
    for fault in faults:
        _add_reason(parent, codes.REASONS.get(fault.code, codes.AGAINST_MARKET_RULES), str(fault))


def allocation_result(
    awards: Iterable[Award],
    *,
    auction_id: str,
    revision: int,
    first_date: date,
    last_date: date,
    sender: Party,
    receiver: Party,
    created_at: datetime,
) -> bytes:
    """One provider's outcome in one version of the results. Equal arguments give equal bytes."""
    namespace = f"{_NAMESPACE}7:reserveallocationresultdocument:6:4"
    document_id = uuid.uuid5(uuid.NAMESPACE_URL, f"{namespace}:{sender.code}:{auction_id}:{receiver.code}")
    root = Element("ReserveAllocationResult_MarketDocument", xmlns=namespace)
    _add(root, {"mRID": document_id, "revisionNumber": revision})
    _add(root, {"type": codes.RESULT_TYPE, "process.processType": codes.PROCESS})
    _add_parties(root, sender, receiver)
    _add(root, {"createdDateTime": created_at})
    _add_interval(root, "reserveBid_Period.timeInterval", day_start(first_date), day_end(last_date))
    _add(root, {"domain.mRID": _ZONE})
    for (unit, number), own in _series(awards):
        facts = {
            "mRID": uuid.uuid5(document_id, f"{unit}:{number}"),
            "bid_Original_MarketDocument.tendering_MarketParticipant.mRID": receiver,
            "auction.mRID": auction_id,
            "businessType": codes.REPLACEMENT_RESERVE,
            "acquiring_Domain.mRID": _ZONE,
            "connecting_Domain.mRID": _ZONE,
            "quantity_Measurement_Unit.name": codes.MEGAWATT,
            "currency_Unit.name": codes.CURRENCY,
            "price_Measurement_Unit.name": codes.MEGAWATT,
            "registeredResource.mRID": Party(unit, codes.NATIONAL),
            "flowDirection.direction": codes.UP,
        }
        series = _add(SubElement(root, "TimeSeries"), facts)
        for _start, run in groupby(enumerate(own), lambda pair: pair[1].starts_at - pair[0] * HOUR):
            _add_period(series, [award for _place, award in run])
    return _serialised(root)


def _series(awards: Iterable[Award]) -> list[tuple[tuple[str, int], list[Award]]]:
    """A series has one point an hour, so a unit's cheapest steps make one, its second cheapest the next."""
    steps_so_far = Counter[tuple[str, date, int]]()
    series = defaultdict(list)
    for award in sorted(map(Award._make, awards)):
        steps_so_far[award[:3]] += 1
        series[award.unit, steps_so_far[award[:3]]].append(award)
    return sorted(series.items())


def _add_period(series: Element, run: list[Award]) -> None:
    period = SubElement(series, "Period")
    _add_interval(period, "timeInterval", run[0].starts_at, run[-1].starts_at + HOUR)
    _add(period, {"resolution": codes.HOURLY[0]})
    for position, award in enumerate(run, 1):
        facts = {
            "position": position,
            "quantity": award.accepted_mw,
            "price.amount": uah_text(award.price) if award.accepted_mw else None,
            "secondaryQuantity": award.volume_mw,
            "bid_Price.amount": uah_text(award.price),
        }
        outcomes = {award.volume_mw: codes.BID_ACCEPTED, 0: codes.BID_NOT_ACCEPTED}
        _add_reason(
            _add(SubElement(period, "Point"), facts), outcomes.get(award.accepted_mw, codes.BID_DIVIDED)
        )


def _add(parent: Element, children: Mapping[str, object]) -> Element:
    """A child for each value that isn't None."""
    for name, value in children.items():
        if isinstance(value, Party):
            SubElement(parent, name, codingScheme=value.scheme).text = printable(value.code)
        elif isinstance(value, datetime):
            SubElement(parent, name).text = value.astimezone(UTC).strftime(codes.SECOND_FORMAT)
        elif value is not None:
            SubElement(parent, name).text = printable(str(value))
    return parent


def _add_parties(root: Element, sender: Party, receiver: Party) -> None:
    for side, party, role in (
        ("sender", sender, codes.OPERATOR_ROLE),
        ("receiver", receiver, codes.PROVIDER_ROLE),
    ):
        _add(
            root, {f"{side}_MarketParticipant.mRID": party, f"{side}_MarketParticipant.marketRole.type": role}
        )


def _add_interval(parent: Element, name: str, start: datetime, end: datetime) -> None:
    ends = {"start": start, "end": end}
    _add(SubElement(parent, name), {key: f"{instant:{codes.MINUTE_FORMAT}}" for key, instant in ends.items()})


def _add_reason(parent: Element, code: str, text: str | None = None) -> None:
    _add(SubElement(parent, "Reason"), {"code": code, "text": text and text[: codes.MAX_REASON_LENGTH]})


def _serialised(root: Element) -> bytes:
    indent(root)
    return tostring(root, encoding="utf-8", xml_declaration=True)
