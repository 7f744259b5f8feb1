"""OCSP questions and answers (RFC 6960)."""

from datetime import datetime
from typing import NamedTuple

from core.rules.signatures import der, hashes
from core.rules.signatures.certificates import OCSP_SIGNING, Certificate
from core.rules.signatures.hashes import Content
from core.rules.signatures.schemes import DSTU_4145
from core.rules.signatures.trust import Chains
from core.rules.signatures.x509 import Endorsement, Name

_GOOD, _REVOKED = 0x80, 0xA1
_MOST_CERTIFICATES = 10


class Entry(NamedTuple):
    hash: str
    issuer_digest: bytes
    serial: int
    issued_at: datetime
    next_at: datetime | None
    revoked_at: datetime | None
    reason: int | None


class Answer:
    """Reading raises one of `der.MALFORMED`, also for an answer that only reports an error."""

    def __init__(self, raw: bytes) -> None:
        self.der, node = raw, der.load(raw)
        if node[0].tag != der.SEQUENCE:  # CAdES keeps the basic answer alone; others keep its wrapper too
            node = der.load(node[1][0][1].octets)
        self.endorsement, carried = Endorsement.read(node), node.tagged(0)
        listed = list(carried[0])[:_MOST_CERTIFICATES] if carried else []
        self.certificates = [Certificate(each.raw) for each in listed]
        responder, produced, entries, *_extensions = [each for each in node[0] if each.tag != 0xA0]
        self.responder = Name.read(responder[0]) if responder.tag == 0xA1 else None
        self.produced_at = produced.time
        self.entries = [_entry(each) for each in entries if each[1].tag in (_GOOD, _REVOKED)]

    def entry_for(self, certificate: Certificate) -> Entry | None:
        """Authorities hash the issuer's key in their own ways, or write zeros. `signer_for` ties it to the key."""
        issuer = Content(certificate.issuer_der)
        own = (each for each in self.entries if each.serial == certificate.serial)
        return next((each for each in own if issuer.has_digest(each.hash, each.issuer_digest)), None)

    def signer_for(self, issuer: Certificate, chains: Chains) -> Certificate | None:
        """The issuer itself, or a responder to which it has given the right."""
        delegates = [
            each
            for each in (*self.certificates, *chains.known)
            if OCSP_SIGNING in each.purposes
            and issuer.could_issue(each.issuer, each.issuer_key_id)
            and each.is_valid_at(self.produced_at)
        ]
        for signer in (*delegates, issuer):
            if (
                self.responder in (None, signer.subject)
                and chains.verifies(self.endorsement, signer)
                and (signer is issuer or chains.verifies(signer.endorsement, issuer))
            ):
                return signer
        return None


def _entry(node: der.Node) -> Entry:
    (algorithm, name_digest, _key_digest, serial), status, issued, *rest = node
    following = next((each[0].time for each in rest if each.tag == 0xA0), None)
    revoked_at = status[0].time if status.tag == _REVOKED else None
    reason = status.tagged(0) if revoked_at else None
    named = hashes.hash_named(algorithm[0].oid), name_digest.octets, serial.integer
    return Entry(*named, issued.time, following, revoked_at, reason[0].integer if reason else None)


def certificate_id(certificate: Certificate, issuer: Certificate) -> bytes:
    name = hashes.GOST if issuer.family == DSTU_4145 else hashes.SHA_1
    digests = (Content(part).digest(name) for part in (certificate.issuer_der, issuer.key_bits))
    return der.write(
        der.SEQUENCE,
        der.write(der.SEQUENCE, der.write_oid(hashes.OIDS[name])),
        *(der.write(der.OCTET_STRING, digest) for digest in digests),
        der.write_integer(certificate.serial),
    )


def question(certificate: Certificate, issuer: Certificate) -> bytes:
    """With no nonce: an answer counts by the time that it states."""
    asked = certificate_id(certificate, issuer)
    for _level in ("request", "list", "body", "message"):
        asked = der.write(der.SEQUENCE, asked)
    return asked
