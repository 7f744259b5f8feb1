"""Asks trusted authorities whether the certificates in a report are revoked."""

import time
from collections.abc import Iterator

from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.rules.refusals import BadInput
from core.rules.signatures import der, ocsp
from core.rules.signatures.certificates import DELTA_LISTS, LISTS, Certificate
from core.rules.signatures.effort import Effort
from core.rules.signatures.trust import Chains
from core.signatures.exhibits import read_exhibits
from core.signatures.fetching import NoAnswer, fetch
from core.signatures.kinds import REVOCATION_LIST
from core.signatures.lists import keep_list, read_list, verify_list
from core.signatures.models import CheckReport, KeptList, OnlinePolicy
from core.signatures.trust import current_trust
from core.tables.limits import MB

SECONDS_EACH, SECONDS_IN_ALL, MOST_REQUESTS, MOST_ANSWER_BYTES = 5.0, 20.0, 8, 64_000
OUTCOMES = {
    "answered": _("Answered"),
    "unreachable": _("No answer in time"),
    "forbidden": _("Not asked: the address isn't allowed"),
    "too_large": _("The answer is too large"),
    "unusable": _("The answer is damaged, not signed by the authority, or silent on this certificate"),
}


class Enquiry:
    """OCSP first, and lists where it gives nothing."""

    def __init__(self, policy: OnlinePolicy) -> None:
        self.answers: list[ocsp.Answer] = []
        self.new_lists: list[KeptList] = []
        self.log: list[dict[str, str]] = []
        self._policy, self._ends = policy, time.monotonic() + SECONDS_IN_ALL
        self._chains = Chains(current_trust(), (), Effort(most_hashed_mb=1))

    def ask_about(self, report: CheckReport) -> None:
        for certificate, issuer in self._vouched_for(report):
            if not any(self._try(address, certificate, issuer) for address in certificate.ocsp_addresses()):
                for kind in (LISTS, DELTA_LISTS):
                    any(self._try(address) for address in certificate.list_addresses(kind))

    def _vouched_for(self, report: CheckReport) -> Iterator[tuple[Certificate, Certificate]]:
        """Only an address that a trusted authority has itself signed is ever asked."""
        names = dict.fromkeys(f"{link.sha256}.cer" for signer in report.signers for link in signer.chain)
        contents = read_exhibits(names)
        for certificate in (Certificate(contents[name]) for name in names):
            for issuer in self._chains.trust.issuers(certificate.issuer, certificate.issuer_key_id):
                if issuer.key_info != certificate.key_info and self._chains.verifies(
                    certificate.endorsement, issuer
                ):
                    yield certificate, issuer
                    break

    def _try(self, address: str, *pair: Certificate) -> bool:
        """With a certificate and its issuer it asks OCSP, and without them fetches a list."""
        if not pair and {"address": address, "outcome": "answered"} in self.log:
            return True
        if len(self.log) >= MOST_REQUESTS or time.monotonic() >= self._ends:
            return False
        try:
            outcome = (
                "answered" if (self._ask(address, *pair) if pair else self._download(address)) else "unusable"
            )
        except NoAnswer as failure:
            outcome = failure.args[0]
        except (*der.MALFORMED, BadInput):
            outcome = "unusable"
        self.log.append({"address": "".join(filter(str.isprintable, address[:300])), "outcome": outcome})
        return outcome == "answered"

    def _fetch(self, address: str, most_bytes: int, question: bytes | None = None) -> bytes:
        allows = self._policy.allows_private_addresses
        return fetch(
            address, question=question, seconds=SECONDS_EACH, most_bytes=most_bytes, allows_private=allows
        )

    def _ask(self, address: str, certificate: Certificate, issuer: Certificate) -> bool:
        answer = ocsp.Answer(self._fetch(address, MOST_ANSWER_BYTES, ocsp.question(certificate, issuer)))
        if is_usable := bool(answer.entry_for(certificate) and answer.signer_for(issuer, self._chains)):
            self.answers.append(answer)
        return is_usable

    def _download(self, address: str) -> bool:
        found, row = read_list(self._fetch(address, REVOCATION_LIST.max_mb * MB), now=timezone.now())
        if KeptList.objects.filter(exhibit=row.exhibit_id, state=KeptList.State.VERIFIED).exists():
            return True
        row.address = address
        verify_list(found, row)
        if row.state == KeptList.State.VERIFIED:
            self.new_lists.append(keep_list(found, row))
        return row.state == KeptList.State.VERIFIED
