"""What a received document says about itself."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime

from auctions.rules.entsoe import codes
from auctions.rules.entsoe.codes import Party
from auctions.rules.entsoe.tree import Node, parse_beginning
from core.rules.trading_time import FIRST_DATE, LAST_DATE


@dataclass(frozen=True, kw_only=True)
class Header:
    """Each fact is None where it is absent, or could not be repeated in a valid answer."""

    document_id: str | None = None
    revision: int | None = None
    type: str | None = None
    process: str | None = None
    created_at: datetime | None = None
    sender: Party | None = None
    receiver: Party | None = None


def read_header(content: bytes) -> Header:
    """As much as can be made out, whatever the bytes are."""
    return header_of(parse_beginning(content))


def header_of(root: Node) -> Header:
    document_id, revision = root.value("mRID") or "", root.value("revisionNumber") or ""
    kind, process = root.value("type"), root.value("process.processType")
    return Header(
        document_id=document_id if 0 < len(document_id) <= codes.MAX_ID_LENGTH else None,
        revision=int(revision) if re.fullmatch(r"[1-9][0-9]{0,2}", revision) else None,
        type=kind if kind in codes.BID_TYPES else None,
        process=process if process == codes.PROCESS else None,
        created_at=utc_instant(root.value("createdDateTime"), codes.SECOND_FORMAT),
        sender=_party(root.find("sender_MarketParticipant.mRID")),
        receiver=_party(root.find("receiver_MarketParticipant.mRID")),
    )


def utc_instant(text: str | None, pattern: str) -> datetime | None:
    try:
        instant = datetime.strptime(text or "", pattern).replace(tzinfo=UTC)
    except ValueError:
        return None
    return instant if FIRST_DATE <= instant.date() < LAST_DATE else None


def _party(node: Node | None) -> Party | None:
    if node is None or node.scheme not in (codes.EIC, codes.GS1, codes.NATIONAL):
        return None
    return Party(node.text, node.scheme) if 0 < len(node.text) <= codes.MAX_PARTY_LENGTH else None
