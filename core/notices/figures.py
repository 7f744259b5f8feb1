"""What came of an event, in figures. They are kept sealed, and `Event.outcome` words them when they are read."""

from collections.abc import Mapping
from typing import Any, NamedTuple
from uuid import UUID

import orjson

from core.keys import keyring

FORMAT = "rezerv-notice-figures/1"


class Figures(NamedTuple):
    for_all: Mapping[str, Any]
    by_company: Mapping[Any, Mapping[str, Any]]
    """What a company's own people are told instead."""
    are_sealed: bool = False
    """A company's own figures then stay out of its mail, which the operator's staff can read."""


def seal(figures: Mapping[str, Any], *, notice_id: UUID) -> bytes:
    # Padded, so that its length says nothing of the sums.
    content = orjson.dumps({"format": FORMAT, "figures": figures}).ljust(512)
    return keyring().seal(content, context=f"notice {notice_id}")


def unseal(sealed: bytes | memoryview, *, notice_id: UUID) -> dict[str, Any]:
    return orjson.loads(keyring().unseal(sealed, context=f"notice {notice_id}"))["figures"]
