import re
from datetime import date, datetime
from uuid import UUID

from django.core.files import File
from django.db import transaction
from django.utils.translation import gettext as _
from stdnum.ua import rntrc

from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.accounts.selectors import staff_with
from core.audit.services import record
from core.db.locks import lock, locked
from core.files.kinds import DOCUMENT
from core.files.services import store_upload
from core.rules import formats
from core.rules.refusals import BadInput, Fault, required_text
from core.rules.signatures.holders import PERSONAL_CODE
from core.rules.trading_time import DAY, LAST_DATE, kyiv_date
from providers.signers import events
from providers.signers.models import RegisteredSigner
from providers.signers.selectors import signers_of


def require_registrar_of(actor: User, provider_id: UUID | None) -> None:
    require(
        actor, Permission.MANAGE_COMPANY if provider_id else Permission.ADMINISTER, company_id=provider_id
    )


@transaction.atomic
def register_signer(
    *,
    provider_id: UUID | None,
    name: str,
    position: str,
    rnokpp: str,
    basis: str,
    proof: File,
    first_date: date,
    actor: User,
    now: datetime,
    last_date: date | None = None,
) -> RegisteredSigner:
    """For the operator if there is no provider. The dates are the proof's, so they may cover a past signature."""
    require_registrar_of(actor, provider_id)
    signer = RegisteredSigner(
        provider_id=provider_id,
        name=required_text(name, field="name", message=_("Name the signer.")),
        position=required_text(position, field="position", message=_("Give the position.")),
        rnokpp=_clean_code(rnokpp),
        basis=required_text(basis, field="basis", message=_("Say what gives the authority."), clause="8.1"),
        first_date=first_date,
        last_date=last_date,
        created_by=actor,
        created_at=now,
    )
    if last_date and last_date < first_date:
        raise _invalid("last_date", _("The authority can't end before it begins."))
    lock(f"signers of {provider_id}")
    for other in signers_of(provider_id).filter(rnokpp=signer.rnokpp):
        if other.covers(first_date) and other.covers(last_date or LAST_DATE):
            raise _invalid(
                "rnokpp", _("%s is already registered for these dates.") % other, code="already_registered"
            )
    signer.proof = store_upload(proof, kind=DOCUMENT, actor=actor, now=now, company_id=provider_id)
    signer.save()
    details = {
        "first_date": str(first_date),
        "last_date": last_date and str(last_date),
        "sha256": signer.proof.sha256,
    }
    readers = staff_with(Permission.SETTLE) if provider_id else ()
    record(
        events.SIGNER_REGISTERED,
        subject=signer,
        actor=actor,
        now=now,
        reason=signer.basis,
        details=details,
        notify=readers,
    )
    return signer


@transaction.atomic
def end_authority(*, signer: RegisteredSigner, last_date: date, actor: User, now: datetime) -> None:
    """No earlier than yesterday, so that a company can't disown what was signed for it."""
    require_registrar_of(actor, signer.provider_id)
    if locked(signer).last_date and last_date >= (signer.last_date or LAST_DATE):
        raise _invalid(
            "last_date", _("The authority ends by then already. To extend it, register the new proof.")
        )
    if last_date < (earliest := kyiv_date(now) - DAY):
        raise _invalid("last_date", _("Give %s or a later date.") % formats.day(earliest))
    signer.last_date = last_date
    signer.save()
    readers = staff_with(Permission.SETTLE) if signer.provider_id else ()
    record(
        events.SIGNER_ENDED,
        subject=signer,
        actor=actor,
        now=now,
        details={"last_date": str(last_date)},
        notify=readers,
    )


def _clean_code(text: str) -> str:
    code = "".join(text.split()).upper()
    if not re.fullmatch(PERSONAL_CODE, code) or not code.strip("0"):
        message = _("An RNOKPP has 10 digits. For someone who has none, give the passport's series and number, or the ID card's 9 digits.")  # fmt: skip
        raise _invalid("rnokpp", message, code="invalid_rnokpp")
    if len(code) == 10 and not rntrc.is_valid(code):
        message = _("The check digit of %s doesn't match. Look for a mistyped character.")
        raise _invalid("rnokpp", message % code, code="invalid_rnokpp")
    return code


def _invalid(field: str, message: str, *, code: str = "invalid") -> BadInput:
    return BadInput(code, message, faults=[Fault(code=code, message=message, field=field)])
