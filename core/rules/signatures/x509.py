"""What certificates, revocation lists and OCSP answers share: names, extensions and a signed body."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from core.rules.signatures import der
from core.rules.signatures.hashes import Content
from core.rules.signatures.keys import is_signed_by
from core.rules.signatures.schemes import Scheme, read_scheme

COMMON_NAME, SURNAME, SERIAL_NUMBER, ORGANISATION = "2.5.4.3", "2.5.4.4", "2.5.4.5", "2.5.4.10"
TITLE, GIVEN_NAME, ORGANISATION_ID = "2.5.4.12", "2.5.4.42", "2.5.4.97"
URI = 0x86


@dataclass(frozen=True)
class Name:
    """Equal whichever string types spell it."""

    parts: tuple[tuple[str, str], ...]

    @classmethod
    def read(cls, node: der.Node) -> "Name":
        return cls(tuple((part[0].oid, part[1].text) for group in node for part in group))

    def __getitem__(self, oid: str) -> str:
        return ", ".join(text for kind, text in self.parts if kind == oid)[:200]

    def __str__(self) -> str:
        return self[COMMON_NAME] or f"{self[SURNAME]} {self[GIVEN_NAME]}".strip() or self[ORGANISATION]


class Extensions:
    """Each is read only when it is asked for, since real certificates have malformed ones that nobody needs."""

    def __init__(self, listed: der.Node | None) -> None:
        self._values: dict[str, bytes] = {}
        self.critical: set[str] = set()
        for identifier, *flag, value in listed or ():
            self._values[identifier.oid] = value.octets
            if flag and any(flag[0].content):
                self.critical.add(identifier.oid)

    def __contains__(self, oid: str) -> bool:
        return oid in self._values

    def get(self, oid: str) -> der.Node | None:
        return der.load(self._values[oid]) if oid in self._values else None

    def items_of(self, oid: str) -> list[der.Node]:
        return list(self.get(oid) or ())


def addresses_in(point: der.Node) -> Iterator[str]:
    """Of a distribution point."""
    if (name := point.tagged(0)) and (full := name.tagged(0)):
        yield from (each.content.decode("ascii", "replace") for each in full if each.tag == URI)


class Endorsement(NamedTuple):
    """An issuer's signature on a body."""

    body: Content
    scheme: Scheme
    value: bytes

    @classmethod
    def read(cls, node: der.Node) -> "Endorsement":
        return cls(Content(node[0].raw), read_scheme(node[1]), node[2].bits)

    def is_by(self, key_info: bytes) -> bool:
        return is_signed_by(key_info, self.scheme, self.body, self.value)
