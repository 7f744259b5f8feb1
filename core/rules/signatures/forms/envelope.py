"""What every form of signature comes to, before anything is verified."""

from collections.abc import Callable, Sized
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from core.rules.i18n import _
from core.rules.refusals import BadInput
from core.rules.signatures.certificates import Certificate
from core.rules.signatures.findings import Finding
from core.rules.signatures.hashes import Content
from core.rules.signatures.schemes import Scheme

MOST_SIGNERS, MOST_PARTS = 10, 100
_MOST_CERTIFICATE_BYTES = 150_000


class Claim(NamedTuple):
    """A digest that the signer vouches for."""

    content: Content
    hash: str
    digest: bytes
    fault: str = "wrong_digest"
    """What it means if the content has another."""


class Stamp(NamedTuple):
    token: bytes
    over: Content
    is_on_signature: bool
    """Otherwise it is on the document, and shows only that the signature came later."""


@dataclass(kw_only=True)
class Signed:
    """One signer's signature."""

    is_signer: Callable[[Certificate], bool]
    scheme: Scheme
    signed: Content
    """What the key itself signed."""
    value: bytes
    covers: list[Content]
    """The documents that it is on, if all its claims hold."""
    claims: list[Claim] = field(default_factory=list)
    certificate_digests: list[tuple[str, bytes]] = field(default_factory=list)
    claimed_at: datetime | None = None
    stamps: list[Stamp] = field(default_factory=list)
    level: str = "BES"
    problems: list[Finding] = field(default_factory=list)
    notes: list[Finding] = field(default_factory=list)


@dataclass
class Envelope:
    form: str
    signatures: list[Signed] = field(default_factory=list)
    certificates: list[Certificate] = field(default_factory=list)
    answers: list[bytes] = field(default_factory=list)
    """From OCSP."""
    lists: list[bytes] = field(default_factory=list)

    def take(self, other: "Envelope") -> None:
        self.signatures += other.signatures
        self.certificates += other.certificates
        self.answers += other.answers
        self.lists += other.lists
        self.require_modest()

    def require_modest(self) -> None:
        require_few(self.signatures, MOST_SIGNERS)
        self.certificates = list({each.fingerprint: each for each in self.certificates}.values())
        self.answers, self.lists = list(dict.fromkeys(self.answers)), list(dict.fromkeys(self.lists))
        stamps = [stamp for signed in self.signatures for stamp in signed.stamps]
        require_few([*self.certificates, *self.answers, *self.lists, *stamps])
        if sum(len(each.der) for each in self.certificates) > _MOST_CERTIFICATE_BYTES:
            raise too_complex()


def require_few(parts: Sized, most: int = MOST_PARTS) -> None:
    if len(parts) > most:
        raise too_complex()


def too_complex() -> BadInput:
    message = _("The file holds too many signatures, certificates or other parts to be checked.")
    return BadInput("signature_too_complex", message)


def held(data: bytes, document: Content | None) -> Content:
    """Bytes inside a signature file. If they are the document, its digests may be known already."""
    return document if document and document.data == data else Content(data)


def detached(document: Content | None) -> Content:
    if document is None:
        message = _("The signature is detached: give the document that it was made for as well.")
        raise BadInput("document_needed", message)
    return document
