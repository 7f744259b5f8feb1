"""An officer's check of a signature that the platform can't confirm."""

from datetime import datetime

from django.core.files import File
from django.db import transaction
from django.utils.translation import gettext as _

from billing.payments.following import follow_case
from billing.signatures import events
from billing.signatures.models import OutsideCheck, Signature
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.services import record
from core.db.locks import locked
from core.files.kinds import DOCUMENT
from core.files.services import store_upload
from core.rules.field_checks import invalid
from core.rules.refusals import OutOfOrder, required_text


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
    case = locked(signature.case)
    signature.refresh_from_db()
    if not signature.awaits_officer:
        raise OutOfOrder("already_checked", _("This signature has already been checked."))
    note = required_text(note, field="note", message=_("Say how it was checked."))
    if found_valid and signature.lacks_authority and not protocol:
        raise invalid(
            "protocol", _("Attach the proof of the signer's authority."), code="required", clause="8.1"
        )
    company_id = case.provider_id
    file = (
        store_upload(protocol, kind=DOCUMENT, actor=actor, now=now, company_id=company_id)
        if protocol
        else None
    )
    event, readers = (
        (events.SIGNATURE_ACCEPTED, [])
        if found_valid
        else (events.SIGNATURE_REJECTED, list(case.accountants))
    )
    record(event, subject=case, actor=actor, now=now, reason=f"{signature}: {note}", notify=readers)
    check = OutsideCheck.objects.create(
        signature=signature, is_valid=found_valid, note=note, protocol=file, created_by=actor, created_at=now
    )
    if not found_valid:
        follow_case(case, now=now)
    return check
