"""An X.509 certificate, of any algorithm."""

import hashlib
from contextlib import suppress
from datetime import datetime

from core.rules.i18n import _
from core.rules.refusals import BadInput
from core.rules.signatures import der
from core.rules.signatures.hashes import Content
from core.rules.signatures.keys import family_of
from core.rules.signatures.x509 import URI, Endorsement, Extensions, Name, addresses_in

SIGNED_DATA = "1.2.840.113549.1.7.2"
KEY_ID, KEY_USAGE, CONSTRAINTS, PURPOSES = "2.5.29.14", "2.5.29.15", "2.5.29.19", "2.5.29.37"
LISTS, DELTA_LISTS, ISSUER_KEY_ID = "2.5.29.31", "2.5.29.46", "2.5.29.35"
ACCESS, STATEMENTS, OCSP_ACCESS = "1.3.6.1.5.5.7.1.1", "1.3.6.1.5.5.7.1.3", "1.3.6.1.5.5.7.48.1"
TIME_STAMPING, OCSP_SIGNING, SEAL = "1.3.6.1.5.5.7.3.8", "1.3.6.1.5.5.7.3.9", "1.2.804.2.1.1.1.3.9"
QUALIFIED = ("1.2.804.2.1.1.1.2.1", "0.4.0.1862.1.1")
SIGNS_DOCUMENTS, SIGNS_CERTIFICATES, SIGNS_LISTS = 0xC0, 0x04, 0x02
_QUALIFIED_TYPE, _QUALIFIED_SEAL = "0.4.0.1862.1.6", "0.4.0.1862.1.6.2"
# Attributes, other names and policies restrict nothing, since no policy is asked for.
_UNDERSTOOD = {KEY_USAGE, CONSTRAINTS, PURPOSES, STATEMENTS, "2.5.29.9", "2.5.29.17", "2.5.29.32"}
_NAME_CONSTRAINTS = "2.5.29.30"
_MOST_BYTES = 16_000


class Certificate:
    """Reading raises one of `der.MALFORMED`, and nothing raises later."""

    def __init__(self, raw: bytes) -> None:
        if len(raw) > _MOST_BYTES:
            raise ValueError("too large for a certificate")
        node = der.load(raw)
        self.der, self.endorsement = node.raw, Endorsement.read(node)
        self.content, self.fingerprint = Content(self.der), hashlib.sha256(self.der).hexdigest()
        serial, _scheme, issuer, validity, subject, key = [each for each in node[0] if each.tag < 0x80]
        self.serial, self.issuer, self.subject = serial.integer, Name.read(issuer), Name.read(subject)
        self.issuer_der, self.subject_der = issuer.raw, subject.raw
        self.first_at, self.last_at = validity[0].time, validity[1].time
        self.key_info, self.key_bits, self.family = key.raw, key[1].bits, family_of(key.raw)
        listed = node[0].tagged(3)
        self.extensions = extensions = Extensions(listed and listed[0])

        constraints = {each.tag: each for each in extensions.items_of(CONSTRAINTS)}
        self.is_authority = der.BOOLEAN in constraints and any(constraints[der.BOOLEAN].content)
        self.most_below = constraints[der.INTEGER].integer if der.INTEGER in constraints else None
        usage, key_id = extensions.get(KEY_USAGE), extensions.get(KEY_ID)
        self._usage = int.from_bytes(usage.bits[:1]) if usage else 0xFF
        self.purposes = {each.oid for each in extensions.items_of(PURPOSES)}
        self.key_id, self.issuer_key_id = key_id.octets if key_id else b"", issuer_key_id(extensions)
        self.is_understood = extensions.critical <= _UNDERSTOOD and _NAME_CONSTRAINTS not in extensions

        self.is_qualified, self.is_seal = False, SEAL in self.purposes
        with suppress(*der.MALFORMED):
            for statement in extensions.items_of(STATEMENTS):
                self.is_qualified |= statement[0].oid in QUALIFIED
                if statement[0].oid == _QUALIFIED_TYPE:
                    self.is_seal |= _QUALIFIED_SEAL in [kind.oid for kind in statement[1]]

    def __str__(self) -> str:
        return str(self.subject)

    def is_valid_at(self, instant: datetime) -> bool:
        return self.first_at <= instant <= self.last_at

    def may(self, usage: int) -> bool:
        return bool(self._usage & usage)

    def could_issue(self, issuer: Name, key_id: bytes) -> bool:
        """By name alone: the signature is still to be checked."""
        is_other_key = key_id and self.key_id and key_id != self.key_id
        return self.is_authority and self.subject == issuer and not is_other_key

    def list_addresses(self, kind: str = LISTS) -> list[str]:
        with suppress(*der.MALFORMED):
            return [address for point in self.extensions.items_of(kind) for address in addresses_in(point)]
        return []

    def ocsp_addresses(self) -> list[str]:
        with suppress(*der.MALFORMED):
            ways = [way[1] for way in self.extensions.items_of(ACCESS) if way[0].oid == OCSP_ACCESS]
            return [way.content.decode("ascii") for way in ways if way.tag == URI]
        return []


def issuer_key_id(extensions: Extensions) -> bytes:
    identifier = extensions.get(ISSUER_KEY_ID)
    key_id = identifier and identifier.tagged(0)
    return key_id.content if key_id else b""


def read_certificates(content: bytes) -> list[Certificate]:
    """One certificate, several in PEM, or a bundle such as CACertificates.p7b."""
    found = []
    try:
        for block in der.der_blocks(content):
            node = der.load(block)
            if node[0].tag != der.OID:
                found.append(Certificate(block))
            # A signature carries certificates too, and to trust them would be to trust any signer.
            elif node[0].oid == SIGNED_DATA and not list(list(node[1][0])[-1]):
                found += [Certificate(each.raw) for each in node[1][0][3].stream()]
    except der.MALFORMED:
        found = []
    if not found:
        message = _("The file is neither an X.509 certificate nor a bundle of them (.p7b), or it is damaged.")
        raise BadInput("unreadable_certificate", message)
    return list({certificate.fingerprint: certificate for certificate in found}.values())
