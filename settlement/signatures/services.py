from dataclasses import asdict, dataclass
from datetime import date, datetime
from typing import Any

from django.core.files import File
from django.db import transaction
from django.utils.translation import gettext as _

from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.services import record
from core.db.locks import lock, locked
from core.files.kinds import DOCUMENT, SIGNATURE, FileKind
from core.files.models import StoredFile
from core.files.services import store_upload
from core.rules.refusals import OutOfOrder, required_text
from core.rules.trading_time import kyiv_date
from core.signatures.events import AUTHORITY_REMOVED, AUTHORITY_TRUSTED
from settlement import events
from settlement.checks import invalid, require_between
from settlement.decades.models import Settlement
from settlement.decades.services import follow_inputs
from settlement.rules.certificates import read_authorities
from settlement.rules.signatures import check_signature
from settlement.signatures.models import OutsideCheck, Signature, TrustedAuthority, Verdict

CERTIFICATE = FileKind(("cer", "crt", "der", "pem"), 1)


@dataclass(frozen=True, kw_only=True)
class Proof:
    """A `.p7s`, or else the facts of a signed paper copy."""

    signature: File | None = None
    signer_name: str = ""
    signer_position: str = ""
    signed_date: date | None = None
    reference: str = ""
    scan: File | None = None


def take_signature(
    proof: Proof, *, settlement: Settlement, document: StoredFile, edrpou: str, actor: User, now: datetime
) -> Signature:
    """The caller has checked that it is this party's turn, and holds the settlement's lock."""
    if proof.signature and (proof.signed_date or proof.scan):
        raise invalid("signature", _("Give either a signature file or the paper copy's details, not both."))
    if proof.signature:
        facts = _electronic(proof.signature, document=document, edrpou=edrpou, now=now)
    else:
        facts = _paper(proof, document=document, now=now)
    file = None
    if upload := proof.signature or proof.scan:
        kind = SIGNATURE if proof.signature else DOCUMENT
        file = store_upload(upload, kind=kind, actor=actor, now=now, company_id=settlement.provider_id)
    return Signature.objects.create(
        settlement=settlement,
        document=document,
        by_operator=actor.is_operator,
        is_paper=not proof.signature,
        file=file,
        created_by=actor,
        created_at=now,
        **facts,
    )


def _electronic(upload: File, *, document: StoredFile, edrpou: str, now: datetime) -> dict[str, Any]:
    SIGNATURE.check(upload)
    authorities = [bytes(der) for der in TrustedAuthority.objects.values_list("certificate", flat=True)]
    signers = check_signature(
        upload.read(), document=document.read(), edrpou=edrpou, authorities=authorities, now=now
    )
    return {
        "signers": [asdict(signer.holder) | {"algorithm": signer.algorithm} for signer in signers],
        "is_verified": all(signer.verified for signer in signers),
        "signed_date": kyiv_date(now),
    }


def _paper(proof: Proof, *, document: StoredFile, now: datetime) -> dict[str, Any]:
    if proof.signed_date is None:
        message = _("Upload a signature file, or give the date on which the paper copy was signed.")
        raise invalid("signature", message, code="required")
    name = required_text(proof.signer_name, field="signer_name", message=_("Name the signer."))
    position = required_text(proof.signer_position, field="signer_position", message=_("Give the position."))
    require_between(proof.signed_date, field="signed_date", first=kyiv_date(document.created_at), now=now)
    return {
        "signers": [{"name": name, "position": position}],
        "is_verified": False,
        "signed_date": proof.signed_date,
        "reference": proof.reference.strip(),
    }


@transaction.atomic
def record_outside_check(
    *,
    signature: Signature,
    found_valid: bool,
    note: str,
    actor: User,
    now: datetime,
    protocol: File | None = None,
) -> OutsideCheck:
    require(actor, Permission.SETTLE)
    settlement = locked(signature.settlement)
    signature.refresh_from_db()
    if signature.verdict != Verdict.UNCHECKED:
        raise OutOfOrder("already_checked", _("This signature has already been checked."))
    note = required_text(note, field="note", message=_("Say how it was checked."))
    company_id = settlement.provider_id
    file = (
        store_upload(protocol, kind=DOCUMENT, actor=actor, now=now, company_id=company_id)
        if protocol
        else None
    )
    event, readers = (
        (events.SIGNATURE_ACCEPTED, [])
        if found_valid
        else (events.SIGNATURE_REJECTED, list(settlement.accountants))
    )
    record(event, subject=settlement, actor=actor, now=now, reason=f"{signature}: {note}", notify=readers)
    check = OutsideCheck.objects.create(
        signature=signature, is_valid=found_valid, note=note, protocol=file, created_by=actor, created_at=now
    )
    if not found_valid:
        follow_inputs(settlement, now=now)
    return check


@transaction.atomic
def trust_authorities(*, certificate: File, actor: User, now: datetime) -> list[TrustedAuthority]:
    require(actor, Permission.SETTLE)
    CERTIFICATE.check(certificate)
    lock("authorities")
    trusted = []
    for found in read_authorities(certificate.read()):
        facts = {"name": found.name, "certificate": found.der, "expires_at": found.expires_at}
        authority, is_new = TrustedAuthority.objects.get_or_create(
            fingerprint=found.fingerprint, defaults=facts
        )
        if is_new:
            details = {"sha256": found.fingerprint}
            record(AUTHORITY_TRUSTED, subject=authority, actor=actor, now=now, details=details)
        trusted.append(authority)
    return trusted


@transaction.atomic
def distrust_authority(*, authority: TrustedAuthority, actor: User, now: datetime) -> None:
    """Signatures that were verified before stay so."""
    require(actor, Permission.SETTLE)
    details = {"sha256": authority.fingerprint}
    record(AUTHORITY_REMOVED, subject=authority, actor=actor, now=now, details=details)
    authority.delete()
