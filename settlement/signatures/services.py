from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

from django.core.files import File
from django.db import transaction
from django.utils.translation import gettext as _

from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.services import record
from core.db.locks import locked
from core.files.kinds import DOCUMENT
from core.files.models import StoredFile
from core.files.services import store_upload
from core.rules.refusals import OutOfOrder, required_text
from core.rules.trading_time import kyiv_date
from core.signatures.admission import outline, own_signers, require_sound
from core.signatures.checks import check_against, keep_report
from core.signatures.jobs import ask_online_later
from core.signatures.kinds import SIGNATURE
from core.signatures.models import TrustedAuthority
from core.signatures.trust import load_certificates
from providers.signers.signatories import require_operators_signer
from settlement import events
from settlement.checks import invalid, require_between
from settlement.decades.models import Settlement
from settlement.decades.services import follow_inputs
from settlement.signatures.models import OutsideCheck, Signature
from settlement.signatures.selectors import signatures


@dataclass(frozen=True, kw_only=True)
class Proof:
    """A signature file, or else the facts of a signed paper copy."""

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
    provider_id = settlement.provider_id
    entry: dict[str, Any] = {"settlement": settlement, "document": document, "by_operator": actor.is_operator}
    entry |= {"created_by": actor, "created_at": now}
    if not proof.signature:
        facts = _paper(proof, document=document, now=now)
        scan = (
            store_upload(proof.scan, kind=DOCUMENT, actor=actor, now=now, company_id=provider_id)
            if proof.scan
            else None
        )
        return Signature.objects.create(is_paper=True, file=scan, **entry, **facts)
    report = check_against(SIGNATURE.read(proof.signature), document, at=now)
    theirs = signatures().filter(document=document, by_operator=not actor.is_operator, is_paper=False)
    own = own_signers(report, edrpou=edrpou, others=[signer for each in theirs for signer in each.signers])
    require_sound(own)
    if actor.is_operator:
        require_operators_signer(own)
    file = store_upload(proof.signature, kind=SIGNATURE, actor=actor, now=now, company_id=provider_id)
    kept = keep_report(report, file=file, document=document, counts=own.__contains__, now=now)
    ask_online_later(kept, now=now)
    return Signature.objects.create(
        is_paper=False,
        file=file,
        signers=[outline(signer) for signer in own],
        is_verified=kept.outcome == kept.Outcome.VALID,
        signed_date=kyiv_date(now),
        **entry,
    )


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
    if not signature.awaits_officer:
        raise OutOfOrder("already_checked", _("This signature has already been checked."))
    note = required_text(note, field="note", message=_("Say how it was checked."))
    if found_valid and signature.lacks_authority and not protocol:
        raise invalid(
            "protocol", _("Attach the proof of the signer's authority."), code="required", clause="8.1"
        )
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


def trust_authorities(*, certificate: File, actor: User, now: datetime) -> list[TrustedAuthority]:
    return load_certificates(certificate=certificate, actor=actor, now=now).trusted
