"""CMS signatures, from plain ones to CAdES X-Long. A time stamp is one too."""

from collections import defaultdict
from collections.abc import Callable

from core.rules.i18n import _
from core.rules.refusals import BadInput
from core.rules.signatures import der
from core.rules.signatures.certificates import SIGNED_DATA, Certificate
from core.rules.signatures.findings import Finding
from core.rules.signatures.forms.envelope import (
    MOST_SIGNERS,
    Claim,
    Envelope,
    Signed,
    Stamp,
    detached,
    held,
    require_few,
)
from core.rules.signatures.hashes import SHA_1, SHA_256, Content, hash_named
from core.rules.signatures.schemes import read_scheme
from core.rules.signatures.x509 import Name

DATA, STAMP_INFO = "1.2.840.113549.1.7.1", "1.2.840.113549.1.9.16.1.4"
CONTENT_TYPE, DIGEST, SIGNING_TIME, COUNTERSIGNATURE = (f"1.2.840.113549.1.9.{arc}" for arc in (3, 4, 5, 6))
CERTIFICATE_V1, CERTIFICATE_V2 = "1.2.840.113549.1.9.16.2.12", "1.2.840.113549.1.9.16.2.47"
SIGNATURE_STAMP, CONTENT_STAMP = "1.2.840.113549.1.9.16.2.14", "1.2.840.113549.1.9.16.2.20"
REFERENCES, CERTIFICATES, REVOCATIONS = (f"1.2.840.113549.1.9.16.2.{arc}" for arc in (21, 23, 24))
_LEVELS = {REVOCATIONS: "X-Long", REFERENCES: "C", SIGNATURE_STAMP: "T"}

Attributes = dict[str, list[der.Node]]


def read_cades(block: bytes, document: Content | None, *, holds: str = DATA) -> Envelope:
    node = der.load(block)
    if node[0].tag != der.OID or node[0].oid != SIGNED_DATA:
        message = _("The file is a certificate, a key or other data, not a signature.")
        raise BadInput("unreadable_signature", message)
    body = node[1][0]
    _version, _hashes, enclosed, *_carried, infos = body
    if enclosed[0].oid != holds or not (signers := list(infos)):
        message = _("The file is a time stamp or a bundle of certificates, not a signature.")
        raise BadInput("unreadable_signature", message)
    require_few(signers, MOST_SIGNERS)
    inside = enclosed.tagged(0)
    content = held(inside[0].octets, document) if inside else detached(document)
    envelope = Envelope("CAdES")
    envelope.certificates = _certificates(body.tagged(0))
    for each in body.tagged(1) or ():
        if each.tag == der.SEQUENCE:
            envelope.lists.append(each.raw)
        else:
            envelope.answers.append(each[1].raw)
    for info in signers:
        fault = "wrong_digest" if inside else "other_file"
        envelope.signatures.append(_signer(info, content, envelope, holds=holds, fault=fault))
        envelope.require_modest()
    return envelope


def _certificates(listed: der.Node | None) -> list[Certificate]:
    nodes = [each for each in listed or () if each.tag == der.SEQUENCE]
    require_few(nodes)
    return [Certificate(each.raw) for each in nodes]


def _attributes(listed: der.Node | None) -> Attributes:
    attributes: Attributes = defaultdict(list)
    for kind, values in listed or ():
        attributes[kind.oid] += values
        require_few(attributes[kind.oid], MOST_SIGNERS)
    return attributes


def _identifies(identifier: der.Node) -> Callable[[Certificate], bool]:
    if identifier.tag != der.SEQUENCE:
        key_id = identifier.content
        return lambda certificate: certificate.key_id == key_id
    wanted = Name.read(identifier[0]), identifier[1].integer
    return lambda certificate: (certificate.issuer, certificate.serial) == wanted


def _signer(info: der.Node, content: Content, envelope: Envelope, *, holds: str, fault: str) -> Signed:
    _version, identifier, digest_algorithm, *rest = info
    sealed = rest.pop(0) if rest[0].tag == 0xA0 else None
    algorithm, value, *unsealed = rest
    digest = hash_named(digest_algorithm[0].oid)
    signed = Signed(
        is_signer=_identifies(identifier),
        scheme=read_scheme(algorithm, digest=digest),
        # The attributes are signed under the tag of a set, not the one that they carry here.
        signed=Content(bytes([der.SET]) + sealed.raw[1:]) if sealed else content,
        value=value.octets,
        covers=[content],
    )
    if sealed:
        attributes = _attributes(sealed)
        [kind], [claimed] = attributes[CONTENT_TYPE], attributes[DIGEST]
        if kind.oid != holds:
            raise ValueError("signed as another type of content")
        signed.claims = [Claim(content, digest, claimed.octets, fault)]
        _read_signed(signed, attributes, content)
    _read_unsigned(signed, _attributes(unsealed[0] if unsealed else None), envelope)
    return signed


def _read_signed(signed: Signed, attributes: Attributes, content: Content) -> None:
    signed.claimed_at = next((each.time for each in attributes[SIGNING_TIME]), None)
    signed.stamps += [Stamp(token.raw, content, is_on_signature=False) for token in attributes[CONTENT_STAMP]]
    for kind, usual in ((CERTIFICATE_V1, SHA_1), (CERTIFICATE_V2, SHA_256)):
        for first, *rest in (each[0][0] for each in attributes[kind]):
            is_named = first.tag == der.SEQUENCE
            digest = (hash_named(first[0].oid), rest[0].octets) if is_named else (usual, first.octets)
            signed.certificate_digests.append(digest)


def _read_unsigned(signed: Signed, attributes: Attributes, envelope: Envelope) -> None:
    value = Content(signed.value)
    signed.stamps += [Stamp(token.raw, value, is_on_signature=True) for token in attributes[SIGNATURE_STAMP]]
    signed.level = next((level for kind, level in _LEVELS.items() if attributes[kind]), "BES")
    if attributes[COUNTERSIGNATURE]:
        signed.notes.append(Finding("countersigned"))
    for listed in attributes[CERTIFICATES]:
        envelope.certificates += _certificates(listed)
    for values in attributes[REVOCATIONS]:
        for number, found in enumerate((envelope.lists, envelope.answers)):
            if part := values.tagged(number):
                found += [each.raw for each in part[0]]
