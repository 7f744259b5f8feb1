"""Certificate revocation lists, full and delta (RFC 5280)."""

from datetime import datetime
from typing import NamedTuple

from core.rules.signatures import der
from core.rules.signatures.certificates import (
    DELTA_LISTS,
    ISSUER_KEY_ID,
    SIGNS_LISTS,
    Certificate,
    issuer_key_id,
)
from core.rules.signatures.trust import Chains
from core.rules.signatures.x509 import Endorsement, Extensions, Name, addresses_in

NUMBER, REASON, BASE_NUMBER, SCOPE = "2.5.29.20", "2.5.29.21", "2.5.29.27", "2.5.29.28"
_UNDERSTOOD = {NUMBER, BASE_NUMBER, SCOPE, DELTA_LISTS, ISSUER_KEY_ID}
_ONLY_USERS, _ONLY_AUTHORITIES, _SOME_REASONS, _INDIRECT, _ONLY_ATTRIBUTES = range(0x81, 0x86)


class Listed(NamedTuple):
    revoked_at: datetime
    reason: int | None


class RevocationList:
    """Reading raises one of `der.MALFORMED`. `signed_by` is the issuer's key, if the list is verified already."""

    def __init__(self, raw: bytes, *, signed_by: bytes = b"") -> None:
        node = der.load(raw)
        self.der, self.endorsement, self.signed_by = raw, Endorsement.read(node), signed_by
        _scheme, issuer, issued, *rest = [each for each in node[0] if each.tag != der.INTEGER]
        self.issuer, self.issued_at = Name.read(issuer), issued.time
        self.next_at = next((each.time for each in rest if each.tag < der.SEQUENCE), None)
        self._entries = next((each for each in rest if each.tag == der.SEQUENCE), None)
        extensions = Extensions(next((each[0] for each in rest if each.tag == 0xA0), None))
        number, base, scope = (extensions.get(oid) for oid in (NUMBER, BASE_NUMBER, SCOPE))
        self.number, self.base_number = number.integer if number else None, base.integer if base else None
        self.issuer_key_id, self.has_deltas = issuer_key_id(extensions), DELTA_LISTS in extensions
        self.addresses = set(addresses_in(scope)) if scope else set()
        self._is_part = bool(scope and scope.tagged(0))
        self._limits = {each.tag for each in scope or () if any(each.content)}
        self.is_usable = extensions.critical <= _UNDERSTOOD and not self._limits & {
            _INDIRECT,
            _ONLY_ATTRIBUTES,
        }

    @property
    def is_delta(self) -> bool:
        return self.base_number is not None

    def count(self) -> int:
        """Reads every entry, so that a damaged one is found before it is needed."""
        return len([_listed(entry) for entry in self._entries.stream()]) if self._entries else 0

    def is_by(self, issuer: Certificate, chains: Chains) -> bool:
        may_sign = issuer in chains.trust or issuer.may(SIGNS_LISTS)
        if not (self.is_usable and may_sign and issuer.could_issue(self.issuer, self.issuer_key_id)):
            return False
        return self.signed_by == issuer.key_info or chains.verifies(self.endorsement, issuer)

    def would_list(self, certificate: Certificate) -> bool:
        """Whether its silence means anything. A list may cover only a part, and drops what has expired."""
        others = _ONLY_USERS if certificate.is_authority else _ONLY_AUTHORITIES
        own = {*certificate.list_addresses(), *certificate.list_addresses(DELTA_LISTS)}
        is_outside = self._limits & {others, _SOME_REASONS} or (self._is_part and not self.addresses & own)
        return not is_outside and self.issued_at <= certificate.last_at

    def find(self, serial: int) -> Listed | None:
        # Most certificates aren't listed, and a search of the bytes says so at once.
        if self._entries is None or der.load(der.write_integer(serial)).content.lstrip(b"\0") not in self.der:
            return None
        return next((_listed(entry) for entry in self._entries.stream() if entry[0].integer == serial), None)

    def follows(self, full: "RevocationList") -> bool:
        if self.base_number is None or full.number is None or full.is_delta:
            return False
        return self.base_number <= full.number and full.issued_at <= self.issued_at


def _listed(entry: der.Node) -> Listed:
    serial, revoked, *rest = entry
    if serial.tag != der.INTEGER:
        raise ValueError("not a serial number")
    reason = Extensions(rest[0]).get(REASON) if rest else None
    return Listed(revoked.time, reason.integer if reason else None)
