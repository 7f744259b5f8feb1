"""Who an X.509 certificate names. It reads DSTU 4145 certificates too, since it leaves the key alone."""

import base64
import re
from dataclasses import dataclass
from datetime import datetime

from asn1crypto import core, pem, x509

from core.rules.i18n import _
from core.rules.refusals import BadInput

# Ukraine's national attribute for a company's code, and the ETSI form of the same in the subject.
_EDRPOU_ATTRIBUTE = "1.2.804.2.1.1.1.11.1.4.2.1"
_ETSI_EDRPOU = re.compile(r"NTRUA-([0-9]{8})")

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


def der_blocks(content: bytes) -> list[bytes]:
    """Tools save DER, PEM, or bare base64."""
    if content.startswith(b"\x30"):
        return [content]
    content = content.removeprefix(b"\xef\xbb\xbf")
    if pem.detect(content):
        return [der for _kind, _headers, der in pem.unarmor(content, multiple=True)]
    return [base64.b64decode(b"".join(content.split()), validate=True)]


def _part(name: x509.Name, key: str) -> str:
    value = name.native.get(key, "")
    text = ", ".join(value) if isinstance(value, list) else str(value)
    return "".join(filter(str.isprintable, text))[:200]


def _title(name: x509.Name) -> str:
    person = f"{_part(name, 'surname')} {_part(name, 'given_name')}".strip()
    return _part(name, "common_name") or person or _part(name, "organization_name")


def _edrpou(certificate: x509.Certificate) -> str:
    for attribute in certificate.subject_directory_attributes_value or ():
        if attribute["type"].dotted == _EDRPOU_ATTRIBUTE:
            code = str(core.load(attribute["values"][0].dump()).native)
            if re.fullmatch(r"[0-9]{8}", code):
                return code
    found = _ETSI_EDRPOU.fullmatch(_part(certificate.subject, "organization_identifier"))
    return found[1] if found else ""


def holder_of(certificate: x509.Certificate) -> Holder:
    return Holder(
        name=_title(certificate.subject),
        position=_part(certificate.subject, "title"),
        organisation=_part(certificate.subject, "organization_name"),
        edrpou=_edrpou(certificate),
        issuer=_title(certificate.issuer),
        serial_number=f"{certificate.serial_number:X}"[:64],
    )


def read_authorities(content: bytes) -> list[Authority]:
    try:
        return [_authority(x509.Certificate.load(der, strict=True)) for der in der_blocks(content)]
    except MALFORMED as error:
        message = _("The file is not an X.509 certificate in DER or PEM form.")
        raise BadInput("unreadable_certificate", message) from error


def _authority(certificate: x509.Certificate) -> Authority:
    name = _title(certificate.subject)
    if not certificate.ca:
        raise BadInput("not_an_authority", _("“%s” is not a certification authority's certificate.") % name)
    key = certificate["tbs_certificate"]["subject_public_key_info"]
    # Reading the key's own fields fails for an algorithm that asn1crypto doesn't know.
    algorithm = core.Sequence.load(key.dump())[0][0].dotted
    if not algorithm.startswith(("1.2.840.113549.1.1.", "1.2.840.10045.")):
        message = _("“%s” has neither an RSA nor an ECDSA key, so the platform can't check its signatures.")
        raise BadInput("unsupported_authority", message % name)
    return Authority(
        name=name,
        fingerprint=certificate.sha256.hex(),
        expires_at=certificate.not_valid_after,
        der=certificate.dump(),
    )
