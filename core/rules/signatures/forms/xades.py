"""XAdES: detached, enveloping or enveloped. Only elements that the signature itself covers are believed."""

from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, datetime

from cryptography.hazmat.primitives.asymmetric.utils import encode_dss_signature

from core.rules.i18n import _
from core.rules.refusals import BadInput
from core.rules.signatures.certificates import Certificate
from core.rules.signatures.forms import markup
from core.rules.signatures.forms.envelope import (
    MOST_SIGNERS,
    Claim,
    Envelope,
    Signed,
    Stamp,
    held,
    require_few,
)
from core.rules.signatures.forms.markup import DS, Element, canonical, decoded, only
from core.rules.signatures.hashes import Content
from core.rules.signatures.schemes import DSTU_4145, ECDSA, RSA, Scheme

XADES = "{http://uri.etsi.org/01903/v1.3.2#}"
_BASE64, _ENVELOPED = f"{DS[1:-1]}base64", f"{DS[1:-1]}enveloped-signature"
_FAMILIES = {"rsa": RSA, "ecdsa": ECDSA, "dstu4145": DSTU_4145}
_MOST_REFERENCES = 20


def read_xades(
    content: bytes, document: Content | None, *, find: Callable[[str], Content], fault: str = "wrong_digest"
) -> Envelope:
    """`find` gives a file that the signature names, and `fault` says what another digest of it means."""
    root, envelope = markup.read_xml(content), Envelope("XAdES")
    signatures = list(root.iter(f"{DS}Signature"))
    if not signatures:
        raise BadInput("unreadable_signature", _("The XML holds no signature."))
    require_few(signatures, MOST_SIGNERS)
    references = _References(root, document, find, fault)
    for signature in signatures:
        envelope.take(_read(signature, references))
    return envelope


class _References:
    def __init__(
        self, root: Element, document: Content | None, find: Callable[[str], Content], fault: str
    ) -> None:
        self.root, self.document, self.find, self.fault = root, document, find, fault
        self.named: dict[str, Element] = {}
        for element in root.iter("*"):
            for name in {value for key in ("Id", "ID", "id") if (value := element.get(key))}:
                if self.named.setdefault(name, element) is not element:
                    raise markup.second_copy(name)

    def follow(self, reference: Element, signature: Element, signed: Signed) -> Element | None:
        """Adds the reference's claim, and gives the element that it is on."""
        uri, digest = reference.get("URI", ""), markup.digest_in(reference)
        steps = {
            step.get("Algorithm", ""): step for step in reference.iterfind(f"{DS}Transforms/{DS}Transform")
        }
        if uri and not uri.startswith("#"):
            file = self.find(markup.file_named(uri))
            method = _method(steps)
            data = (
                file
                if method is None
                else Content(canonical(markup.read_xml(file.data), method, is_whole=True))
            )
            signed.claims.append(Claim(data, *digest, self.fault))
            signed.covers.append(file)
            return None
        if not uri:
            self._follow_whole(steps, signature, signed, digest)
            return None
        if (target := self.named.get(uri[1:])) is None:
            raise ValueError("a reference to nothing")
        if steps.keys() == {_BASE64}:
            signed.covers.append(held(decoded(target), self.document))
            signed.claims.append(Claim(signed.covers[-1], *digest))
            return None
        signed.claims.append(Claim(Content(canonical(target, _method(steps))), *digest))
        if target.tag == f"{DS}Object" and not len(target):
            with suppress(ValueError):
                signed.covers.append(held(decoded(target), self.document))
        return target

    def _follow_whole(
        self, steps: dict[str, Element], signature: Element, signed: Signed, digest: tuple[str, bytes]
    ) -> None:
        if steps.pop(_ENVELOPED, None) is None or signature is self.root:
            raise ValueError("it would have to cover itself")
        whole, method = markup.copy_of(self.root, is_whole=True), _method(steps)
        own = list(whole.iter(signature.tag))[list(self.root.iter(signature.tag)).index(signature)]
        parent, before = own.getparent(), own.getprevious()
        if before is None:
            parent.text = (parent.text or "") + (own.tail or "")
        else:
            before.tail = (before.tail or "") + (own.tail or "")
        parent.remove(own)
        content = Content(canonical(whole, method, is_whole=True))
        signed.claims.append(Claim(content, *digest))
        signed.covers.append(content)
        with suppress(ValueError):
            if (
                self.document
                and canonical(markup.read_xml(self.document.data), method, is_whole=True) == content.data
            ):
                signed.covers.append(self.document)


def _method(steps: dict[str, Element]) -> Element | None:
    for algorithm in steps:
        if algorithm not in markup.CANONICAL or len(steps) > 1:
            raise markup.unsupported(algorithm)
    return next(iter(steps.values()), None)


def _read(signature: Element, references: _References) -> Envelope:
    info, value = only(signature, f".//{DS}SignedInfo"), only(signature, f"{DS}SignatureValue")
    if signature.find(f".//{XADES}SignedProperties") is None:
        raise BadInput(
            "unreadable_signature", _("The XML signature is not XAdES: it has no signed properties.")
        )
    properties = only(signature, f".//{XADES}SignedProperties")
    certificates = [markup.digest_in(each) for each in properties.iter(f"{XADES}CertDigest")]
    own_hash, own_digest = certificates[0]
    family, _dash, digest = (
        only(info, f"{DS}SignatureMethod").get("Algorithm", "").rpartition("#")[2].partition("-")
    )
    signed = Signed(
        is_signer=lambda certificate: certificate.content.has_digest(own_hash, own_digest),
        scheme=Scheme(_FAMILIES.get(family, family[:50]), markup.HASHES.get(digest, digest[:50])),
        signed=Content(canonical(info, only(info, f"{DS}CanonicalizationMethod"), keeps_comments=True)),
        value=decoded(value),
        covers=[],
        claimed_at=_instant(properties.findtext(f".//{XADES}SigningTime", "")),
    )
    if signed.scheme.family == ECDSA:
        signed.value = encode_dss_signature(
            *divmod(int.from_bytes(signed.value), 2 ** (4 * len(signed.value)))
        )
    listed = info.findall(f"{DS}Reference")
    require_few(listed, _MOST_REFERENCES)
    if properties not in [references.follow(each, signature, signed) for each in listed] or not signed.covers:
        raise ValueError("its properties aren't signed, or nothing else is")
    stamps = list(signature.iter(f"{XADES}SignatureTimeStamp"))
    require_few(stamps, MOST_SIGNERS)
    for stamp in stamps:
        over = Content(canonical(value, stamp.find(f"{DS}CanonicalizationMethod")))
        signed.stamps += [Stamp(token, over, True) for token in _all(stamp, f"{XADES}EncapsulatedTimeStamp")]
    carried = _all(signature, f"{DS}X509Certificate", f"{XADES}EncapsulatedX509Certificate")
    answers, lists = (_all(signature, f"{XADES}Encapsulated{kind}Value") for kind in ("OCSP", "CRL"))
    signed.level = "X-Long" if answers or lists else "T" if stamps else "BES"
    return Envelope("XAdES", [signed], [Certificate(each) for each in carried], answers, lists)


def _all(parent: Element, *tags: str) -> list[bytes]:
    found = list(parent.iter(*tags))
    require_few(found)
    return [decoded(each) for each in found]


def _instant(text: str) -> datetime | None:
    with suppress(ValueError):
        instant = datetime.fromisoformat(text.strip())
        if instant.tzinfo and 1900 < instant.year < 9000:
            return instant.astimezone(UTC)
    return None
