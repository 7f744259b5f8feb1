"""The certificates that are trusted, and the way from a signer's up to one of them."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import datetime

from core.rules.signatures.certificates import SIGNS_CERTIFICATES, Certificate
from core.rules.signatures.effort import VERIFICATION, Effort
from core.rules.signatures.x509 import Endorsement, Name

_LONGEST_CHAIN = 6


class Trust:
    """Each authority among them is an anchor. The rest are time-stamping and OCSP services."""

    def __init__(self, certificates: Iterable[Certificate]) -> None:
        self.by_fingerprint = {each.fingerprint: each for each in certificates}
        self._named: dict[Name, list[Certificate]] = defaultdict(list)
        for certificate in self.by_fingerprint.values():
            self._named[certificate.subject].append(certificate)

    def __contains__(self, certificate: Certificate) -> bool:
        return certificate.fingerprint in self.by_fingerprint

    def issuers(self, name: Name, key_id: bytes) -> list[Certificate]:
        return [each for each in self._named.get(name, ()) if each.could_issue(name, key_id)]


class Chains:
    """One check's view: the trusted certificates and those that the file carries, with a limit on the work."""

    def __init__(self, trust: Trust, carried: Iterable[Certificate], effort: Effort) -> None:
        self.trust, self.carried = trust, [each for each in carried if each not in trust]
        self._verified: dict[tuple[Endorsement, bytes], bool] = {}
        self.effort = effort

    @property
    def known(self) -> list[Certificate]:
        return [*self.trust.by_fingerprint.values(), *self.carried]

    def carry(self, certificates: Iterable[Certificate]) -> None:
        had = {each.fingerprint for each in self.carried} | self.trust.by_fingerprint.keys()
        self.carried += [each for each in certificates if each.fingerprint not in had]

    def verifies(self, endorsement: Endorsement, signer: Certificate) -> bool:
        pair = endorsement, signer.key_info
        if pair not in self._verified:
            self.effort.spend(VERIFICATION)
            self.effort.hash(endorsement.body, endorsement.scheme.hash)
            self._verified[pair] = endorsement.is_by(signer.key_info)
        return self._verified[pair]

    def chain(self, certificate: Certificate, at: datetime) -> list[Certificate]:
        """From the certificate to an anchor, or empty. Dates only choose among renewals: the caller judges them."""
        return self._extend([certificate], at)

    def _extend(self, chain: list[Certificate], at: datetime) -> list[Certificate]:
        last = chain[-1]
        if last.is_authority and last in self.trust:
            return chain
        if len(chain) >= _LONGEST_CHAIN or not last.is_understood:
            return []
        carried = [each for each in self.carried if each.could_issue(last.issuer, last.issuer_key_id)]
        issuers = [*self.trust.issuers(last.issuer, last.issuer_key_id), *carried]
        for issuer in sorted(issuers, key=lambda issuer: not issuer.is_valid_at(at)):
            self.effort.spend(1)
            has_room = issuer.most_below is None or issuer.most_below >= len(chain) - 1
            if issuer not in chain and has_room and issuer.may(SIGNS_CERTIFICATES):
                # From the anchor down, so that no work is spent on a key that nobody vouches for.
                found = self._extend([*chain, issuer], at)
                if found and self.verifies(last.endorsement, issuer):
                    return found
        return []

    def links(self, chain: list[Certificate]) -> list[tuple[Certificate, Certificate | None]]:
        """Each with its issuer. Even a trusted one may have an issuer that is trusted too, and can revoke it."""
        if not chain:
            return []
        last = chain[-1]
        above = (
            each
            for each in self.trust.issuers(last.issuer, last.issuer_key_id)
            if each.key_info != last.key_info
        )
        return list(zip(chain, [*chain[1:], next(above, None)], strict=True))
