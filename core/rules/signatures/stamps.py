"""Time stamps (RFC 3161)."""

from datetime import datetime
from typing import NamedTuple

from core.rules.refusals import BadInput
from core.rules.signatures import der
from core.rules.signatures.certificates import TIME_STAMPING, Certificate
from core.rules.signatures.forms.cades import STAMP_INFO, read_cades
from core.rules.signatures.forms.envelope import Claim, Envelope, Signed, Stamp
from core.rules.signatures.hashes import hash_named, is_strong
from core.rules.signatures.revocation import REVOKED, Revocations
from core.rules.signatures.trust import Chains
from core.rules.signatures.x509 import Endorsement


class Token(NamedTuple):
    stamp: Stamp
    envelope: Envelope
    at: datetime
    imprint: Claim

    @property
    def signed(self) -> Signed:
        return self.envelope.signatures[0]


def read_token(stamp: Stamp) -> Token | None:
    """None if it is damaged."""
    try:
        envelope = read_cades(stamp.token, None, holds=STAMP_INFO)
        [signed] = envelope.signatures
        info = der.load(signed.covers[0].data)
        algorithm, digest = info[2]
        imprint = Claim(stamp.over, hash_named(algorithm[0].oid), digest.octets, "broken_time_stamp")
        return Token(stamp, envelope, info[4].time, imprint)
    except (*der.MALFORMED, BadInput):
        return None


def is_signed(signed: Signed, certificate: Certificate, chains: Chains) -> bool:
    """By this certificate's key, and naming this certificate and no other with the same key."""
    is_named = all(certificate.content.has_digest(*digest) for digest in signed.certificate_digests)
    return is_named and chains.verifies(Endorsement(signed.signed, signed.scheme, signed.value), certificate)


def is_strong_enough(token: Token) -> bool:
    claims = [token.imprint, *token.signed.claims]
    return token.signed.scheme.is_accepted and all(is_strong(claim.hash) for claim in claims)


def vouching_for(
    token: Token, service: Certificate, chains: Chains, revocations: Revocations
) -> list[Certificate]:
    """The service's chain, if it could be trusted when it stamped. A service may be trusted by itself."""
    chain = [service] if service in chains.trust else chains.chain(service, token.at)
    if TIME_STAMPING not in service.purposes or not all(each.is_valid_at(token.at) for each in chain):
        return []
    for certificate, issuer in chains.links(chain):
        standing = revocations.standing(certificate, issuer, token.at) if issuer else None
        if standing and (standing.status == REVOKED or standing.is_compromised):
            return []
    return chain
