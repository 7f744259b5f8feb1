"""An offer version as one encrypted document with a signed receipt."""

import hashlib
import secrets
import time
from collections.abc import Sequence
from datetime import datetime
from uuid import UUID

import orjson

from auctions.details.models import Auction
from auctions.offers.models import OfferVersion
from auctions.rules import documents
from auctions.rules.lots import lot
from auctions.rules.step_json import steps_to_json
from auctions.rules.steps import Step
from core.accounts.models import User
from core.keys import keyring
from core.rules.signing import canonical
from providers.register.models import Unit

# Sealed offers are padded to a multiple of this, so that their length says nothing of prices or volumes.
BLOCK_BYTES = 4096


class Content:
    """What an offer says, salted, since prices could otherwise be guessed from the digest in its receipt."""

    def __init__(self, auction: Auction, unit: Unit, fuel: str, steps: Sequence[Step]) -> None:
        self.fuel = str(fuel)
        salt = secrets.token_hex(32)
        names = {"format": documents.OFFER, "auction": str(auction.pk), "unit": unit.code}
        self.salted = canonical({**names, "fuel": self.fuel, "salt": salt, "steps": steps_to_json(steps)})
        self.tag = keyring().mac("offer content", self.salted.replace(salt.encode(), b"", 1))


def padded(document: bytes) -> bytes:
    return document + b" " * (-len(document) % BLOCK_BYTES)


def fuel_tag(version_id: UUID, fuel: str) -> str:
    return keyring().mac("offer fuel", f"{version_id} {fuel}".encode())


def next_version(
    *,
    auction: Auction,
    unit: Unit,
    previous: OfferVersion | None,
    kind: str,
    content: Content | None,
    author: User | None,
    received_at: datetime,
    is_from_standing_offer: bool = False,
) -> OfferVersion:
    """Unsaved. The caller holds the locks and has made the checks."""
    keys = keyring()
    version = OfferVersion(
        auction=auction,
        unit=unit,
        serial=previous.serial + 1 if previous else 1,
        kind=kind,
        # A clock that is set back mustn't put a version before the one that it replaces.
        received_at=max(received_at, previous.received_at) if previous else received_at,
        arrived_ns=lot(auction.pk, unit.provider_id, unit.code) if is_from_standing_offer else time.time_ns(),
        author=author,
    )
    if content:
        version.sealed = keys.seal(padded(content.salted), context=f"offer {version.pk}")
        version.content_tag, version.fuel_tag = content.tag, fuel_tag(version.pk, content.fuel)
    version.receipt = keys.sign(
        {
            "format": documents.RECEIPT,
            "auction": str(auction.pk),
            "auction_number": auction.number,
            "provider_id": str(unit.provider_id),
            "provider": unit.provider.name,
            "unit": unit.code,
            "serial": version.serial,
            "kind": str(kind),
            "received_at": documents.instant_text(version.received_at),
            "digest": hashlib.sha256(content.salted).hexdigest() if content else None,
            **({"from_standing_offer": True} if is_from_standing_offer else {}),
        }
    )
    return version


def unseal(version: OfferVersion) -> documents.Document:
    """The caller answers for who sees it, and for the audit entry while it is still confidential."""
    return orjson.loads(keyring().unseal(version.sealed or b"", context=f"offer {version.pk}"))
