"""The hashes that signatures name, and bytes that remember their digests."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

from core.rules.signatures.dstu.gost34311 import gost34311
from core.rules.signatures.dstu.kupyna import kupyna

GOST, KUPYNA, SHA_1, SHA_256 = "GOST 34.311", "Kupyna-256", "SHA-1", "SHA-256"

NATIONAL: dict[str, Callable[[bytes], bytes]] = {
    GOST: gost34311,
    **{f"Kupyna-{bits}": partial(kupyna, bits=bits) for bits in (256, 384, 512)},
}
"""These run in Python, at under a megabyte a second."""

OIDS = {
    GOST: "1.2.804.2.1.1.1.1.2.1",
    KUPYNA: "1.2.804.2.1.1.1.1.2.2.1",
    "Kupyna-384": "1.2.804.2.1.1.1.1.2.2.2",
    "Kupyna-512": "1.2.804.2.1.1.1.1.2.2.3",
    SHA_1: "1.3.14.3.2.26",
    SHA_256: "2.16.840.1.101.3.4.2.1",
    "SHA-384": "2.16.840.1.101.3.4.2.2",
    "SHA-512": "2.16.840.1.101.3.4.2.3",
    "SHA-224": "2.16.840.1.101.3.4.2.4",
}
KNOWN = OIDS.keys()
_BY_OID = {oid: name for name, oid in OIDS.items()}


def hash_named(oid: str) -> str:
    """An unknown one goes by its identifier."""
    return _BY_OID.get(oid, oid)


def is_strong(name: str) -> bool:
    return name in KNOWN and name != SHA_1


@dataclass(eq=False)
class Content:
    data: bytes
    digests: dict[str, bytes] = field(default_factory=dict)

    def digest(self, name: str) -> bytes:
        if name not in self.digests:
            self.digests[name] = (
                NATIONAL[name](self.data)
                if name in NATIONAL
                else hashlib.new(name.replace("-", "").lower(), self.data).digest()
            )
        return self.digests[name]

    def has_digest(self, name: str, digest: bytes) -> bool:
        return name in KNOWN and self.digest(name) == digest
