"""Whom a certificate names."""

import re
from contextlib import suppress
from dataclasses import dataclass

from core.rules.signatures import der, x509
from core.rules.signatures.certificates import Certificate

ATTRIBUTES = "2.5.29.9"
EDRPOU, RNOKPP = "1.2.804.2.1.1.1.11.1.4.2.1", "1.2.804.2.1.1.1.11.1.4.1.1"
PERSONAL_CODE = r"[0-9]{9,10}|[^\W\d_]{2}[0-9]{6}"
"""An РНОКПП, or the passport or ID card of someone who has declined to have one."""


@dataclass(frozen=True, kw_only=True)
class Holder:
    name: str = ""
    position: str = ""
    organisation: str = ""
    edrpou: str = ""
    issuer: str = ""
    serial_number: str = ""
    rnokpp: str = ""
    is_seal: bool = False


def holder_of(certificate: Certificate) -> Holder:
    subject, attributes = certificate.subject, {}
    with suppress(*der.MALFORMED):
        for attribute in certificate.extensions.items_of(ATTRIBUTES):
            attributes[attribute[0].oid] = "".join(value.text for value in attribute[1])
    company = (attributes.get(EDRPOU, ""), _after("NTRUA-", subject[x509.ORGANISATION_ID]))
    person = (attributes.get(RNOKPP, ""), _after("(?:TIN|PAS|IDC)UA-", subject[x509.SERIAL_NUMBER]))
    # A sole trader's seal may have its owner's code where a company's has the ЄДРПОУ.
    owner = _first_like("[0-9]{10}", company) if certificate.is_seal else ""
    return Holder(
        name=str(subject),
        position=subject[x509.TITLE],
        organisation=subject[x509.ORGANISATION],
        edrpou=_first_like("[0-9]{8}", company),
        rnokpp=_first_like(PERSONAL_CODE, person).upper() or owner,
        issuer=str(certificate.issuer),
        serial_number=f"{certificate.serial:X}"[:64],
        is_seal=certificate.is_seal,
    )


def _after(prefix: str, text: str) -> str:
    found = re.fullmatch(f"{prefix}(.*)", text)
    return found[1] if found else ""


def _first_like(shape: str, codes: tuple[str, ...]) -> str:
    """Authorities write zeros where there is no code."""
    return next((code for code in codes if re.fullmatch(shape, code) and code.strip("0")), "")
