from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

from django.core.files import File
from django.utils.translation import gettext as _

from billing.cases.models import Case
from billing.rules.signature_files import require_one_document
from billing.signatures.models import Signature
from billing.signatures.selectors import signatures
from core.accounts.models import User
from core.files.kinds import DOCUMENT
from core.files.models import StoredFile
from core.files.services import store_upload
from core.rules.field_checks import invalid, require_between
from core.rules.refusals import required_text
from core.rules.trading_time import kyiv_date
from core.signatures.admission import outline, own_signers, require_sound
from core.signatures.checks import check_against, keep_report
from core.signatures.jobs import ask_online_later
from core.signatures.kinds import SIGNATURE
from providers.signers.signatories import require_operators_signer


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
    proof: Proof, *, case: Case, document: StoredFile, edrpou: str, actor: User, now: datetime
) -> Signature:
    """The caller has checked that it is this party's turn, and holds the case's lock."""
    if proof.signature and (proof.signed_date or proof.scan):
        raise invalid("signature", _("Give either a signature file or the paper copy's details, not both."))
    provider_id = case.provider_id
    entry: dict[str, Any] = {"case": case, "document": document, "by_operator": actor.is_operator}
    entry |= {"created_by": actor, "created_at": now}
    if not proof.signature:
        facts = _paper(proof, document=document, now=now)
        scan = (
            store_upload(proof.scan, kind=DOCUMENT, actor=actor, now=now, company_id=provider_id)
            if proof.scan
            else None
        )
        return Signature.objects.create(is_paper=True, file=scan, **entry, **facts)
    content = SIGNATURE.read(proof.signature)
    report = check_against(content, document, at=now)
    if actor.is_operator:
        require_one_document(content)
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
