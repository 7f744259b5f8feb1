"""Whether a certificate was revoked at some instant, as far as its issuer's signed word shows."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from datetime import datetime, timedelta
from typing import NamedTuple

from core.rules.i18n import _
from core.rules.refusals import BadInput
from core.rules.signatures import der
from core.rules.signatures.certificates import DELTA_LISTS, Certificate
from core.rules.signatures.crl import RevocationList
from core.rules.signatures.forms.envelope import Envelope
from core.rules.signatures.ocsp import Answer
from core.rules.signatures.trust import Chains

GOOD, REVOKED, UNKNOWN = "good", "revoked", "unknown"
KEY_COMPROMISE, ON_HOLD, RELEASED = 1, 6, 8
CLOCK_SKEW = timedelta(minutes=5)

Source = Answer | RevocationList
Lookup = Callable[[Certificate], Iterable[Source]]
"""What is known apart from the signature file about the certificates of this issuer."""


class Statement(NamedTuple):
    issued_at: datetime
    next_at: datetime | None
    revoked_at: datetime | None
    reason: int | None
    evidence: tuple[Source | Certificate, ...]


class Standing(NamedTuple):
    status: str
    statement: Statement | None = None

    @property
    def is_compromised(self) -> bool:
        """Whoever has stolen a key can date its signatures as they like."""
        return self.statement is not None and self.statement.reason == KEY_COMPROMISE


def read_source(content: bytes, *, name: str) -> Source:
    for kind in (RevocationList, Answer):
        with suppress(*der.MALFORMED):
            [block] = der.der_blocks(content)
            return kind(block)
    message = _("“%s” is neither a revocation list nor an OCSP answer, or it is damaged.")
    raise BadInput("unreadable_list", message % name)


class Revocations:
    def __init__(self, chains: Chains, lookup: Lookup) -> None:
        self._chains, self._lookup = chains, lookup
        self._embedded: dict[bytes, Source] = {}

    def carry(self, envelope: Envelope) -> None:
        """No signature covers this evidence, so a damaged piece is as good as none."""
        for kind, blocks in ((Answer, envelope.answers), (RevocationList, envelope.lists)):
            for block in blocks:
                with suppress(*der.MALFORMED):
                    self._embedded[block] = kind(block)

    def standing(self, certificate: Certificate, issuer: Certificate, at: datetime) -> Standing:
        sources = [*self._embedded.values(), *self._lookup(issuer)]
        lists = [
            each for each in sources if isinstance(each, RevocationList) and each.is_by(issuer, self._chains)
        ]
        statements = [*self._answers(sources, certificate, issuer), *_in_lists(lists, certificate)]
        statements.sort(key=lambda statement: statement.issued_at, reverse=True)
        cleared = [each.issued_at for each in statements if each.revoked_at is None]
        for each in statements:
            is_lifted = each.reason == ON_HOLD and any(
                each.issued_at < later <= at + CLOCK_SKEW for later in cleared
            )
            if each.revoked_at and each.revoked_at <= at and not is_lifted:
                return Standing(REVOKED, each)
        for each in statements:
            is_current = at <= max(each.issued_at + CLOCK_SKEW, each.next_at or each.issued_at)
            if is_current and (each.revoked_at is None or each.revoked_at > at):
                return Standing(GOOD, each)
        return Standing(UNKNOWN)

    def _answers(
        self, sources: list[Source], certificate: Certificate, issuer: Certificate
    ) -> Iterator[Statement]:
        for answer in (each for each in sources if isinstance(each, Answer)):
            entry = answer.entry_for(certificate)
            # A responder may forget a certificate once it has expired.
            is_telling = entry and (entry.revoked_at or entry.issued_at <= certificate.last_at)
            if entry and is_telling and (signer := answer.signer_for(issuer, self._chains)):
                yield Statement(
                    entry.issued_at, entry.next_at, entry.revoked_at, entry.reason, (answer, signer)
                )


def _in_lists(lists: list[RevocationList], certificate: Certificate) -> Iterator[Statement]:
    try:
        found = {each: each.find(certificate.serial) for each in lists}
    except der.MALFORMED:
        return
    for each, listed in found.items():
        if listed and listed.reason != RELEASED:
            yield Statement(each.issued_at, each.next_at, *listed, (each,))
        elif not each.would_list(certificate):
            continue
        elif not each.is_delta:
            # Where deltas are published, a full list speaks only for the moment of its issue.
            has_deltas = each.has_deltas or DELTA_LISTS in certificate.extensions
            yield Statement(each.issued_at, None if has_deltas else each.next_at, None, None, (each,))
        else:
            for full in lists:
                if each.follows(full) and full.would_list(certificate) and (listed or not found[full]):
                    yield Statement(each.issued_at, each.next_at, None, None, (full, each))
