"""Revocation lists that the platform keeps. Each is verified once, since a large one takes long to hash."""

import hashlib
from datetime import datetime

from django.db import transaction
from django.utils.translation import gettext as _

from core.rules.refusals import BadInput
from core.rules.signatures import der
from core.rules.signatures.certificates import Certificate
from core.rules.signatures.check import evidence_name
from core.rules.signatures.crl import RevocationList
from core.rules.signatures.revocation import CLOCK_SKEW
from core.signatures.exhibits import keep_exhibits
from core.signatures.models import KeptList
from core.signatures.trust import current_trust

State = KeptList.State


def read_list(content: bytes, *, now: datetime) -> tuple[RevocationList, KeptList]:
    """With its row, unsaved and not yet verified."""
    try:
        [block] = der.der_blocks(content)
        found = RevocationList(block)
        entries = found.count()
    except der.MALFORMED as error:
        raise BadInput(
            "unreadable_list", _("The file is not a revocation list, or it is damaged.")
        ) from error
    if not _issuers(found):
        message = _("The list is from “%s”, which is not a trusted authority. Load its certificate first.")
        raise BadInput("untrusted_list", message % found.issuer)
    if not found.is_usable:
        raise BadInput(
            "unsupported_list", _("The list is indirect, or has an extension that isn't supported.")
        )
    if found.issued_at > now + CLOCK_SKEW:
        raise BadInput("list_from_the_future", _("The list is dated in the future."))
    return found, KeptList(
        exhibit_id=evidence_name(found),
        issuer_name=str(found.issuer),
        scope=" ".join(sorted(found.addresses)),
        is_delta=found.is_delta,
        issued_at=found.issued_at,
        next_at=found.next_at,
        entries=entries,
    )


def verify_list(found: RevocationList, row: KeptList) -> None:
    """Sets the row's state. Call it outside a transaction."""
    issuer = next((each for each in _issuers(found) if found.endorsement.is_by(each.key_info)), None)
    row.state, row.issuer_key = (State.VERIFIED, _key_of(issuer)) if issuer else (State.FORGED, "")


@transaction.atomic
def keep_list(found: RevocationList, row: KeptList) -> KeptList:
    """The same list again gives the row that it has."""
    keep_exhibits({row.exhibit_id: found.der})
    KeptList.objects.bulk_create([row], ignore_conflicts=True)
    return KeptList.objects.get(exhibit=row.exhibit_id)


def lists_of(issuer: Certificate, *, since: datetime) -> list[RevocationList]:
    """The latest of each kind, and the first full one after `since`: a later one drops what has expired."""
    latest: dict[tuple[str, bool], KeptList] = {}
    first: dict[str, KeptList] = {}
    for row in KeptList.objects.filter(issuer_key=_key_of(issuer), state=State.VERIFIED):
        latest.setdefault((row.scope, row.is_delta), row)
        if not row.is_delta and row.issued_at >= since:
            first[row.scope] = row
    rows = {*latest.values(), *first.values()}
    return [RevocationList(bytes(row.exhibit.content), signed_by=issuer.key_info) for row in rows]


def _issuers(found: RevocationList) -> list[Certificate]:
    return current_trust().issuers(found.issuer, found.issuer_key_id)


def _key_of(issuer: Certificate) -> str:
    return hashlib.sha256(issuer.key_info).hexdigest()
