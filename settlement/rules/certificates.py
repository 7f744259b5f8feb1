"""Release 1.0.0's way of reading certificates. The reader itself is in `core.rules.signatures`."""

from dataclasses import dataclass, fields
from datetime import datetime
from typing import Protocol

from core.rules.i18n import _
from core.rules.refusals import BadInput
from core.rules.signatures import holders
from core.rules.signatures.certificates import Certificate, read_certificates
from core.rules.signatures.der import der_blocks as der_blocks

MALFORMED = (ValueError, TypeError, KeyError, IndexError, AttributeError, OverflowError, RecursionError)
"""What asn1crypto raises, lazily, for bytes that aren't what they should be."""


@dataclass(frozen=True, kw_only=True)
class Holder:
    name: str
    position: str
    organisation: str
    edrpou: str
    issuer: str
    serial_number: str


@dataclass(frozen=True, kw_only=True)
class Authority:
    name: str
    fingerprint: str
    expires_at: datetime
    der: bytes


class _Asn1(Protocol):
    def dump(self) -> bytes: ...


def narrowed(holder: holders.Holder) -> Holder:
    return Holder(**{field.name: getattr(holder, field.name) for field in fields(Holder)})


def holder_of(certificate: _Asn1) -> Holder:
    """Of an `asn1crypto.x509.Certificate`."""
    return narrowed(holders.holder_of(Certificate(certificate.dump())))


def read_authorities(content: bytes) -> list[Authority]:
    """A bundle's other certificates are passed over."""
    found = read_certificates(content)
    if not (authorities := [each for each in found if each.is_authority]):
        raise BadInput(
            "not_an_authority", _("“%s” is not a certification authority's certificate.") % found[0]
        )
    return [
        Authority(name=str(each), fingerprint=each.fingerprint, expires_at=each.last_at, der=each.der)
        for each in authorities
    ]
