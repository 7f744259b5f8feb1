"""Release 1.0.0's way of checking a signature. The verifier itself is `core.rules.signatures`."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from core.rules.i18n import _
from core.rules.refusals import BadInput
from core.rules.signatures.certificates import read_certificates
from core.rules.signatures.check import check
from core.rules.signatures.hashes import Content
from core.rules.signatures.report import SignerReport
from core.rules.signatures.schemes import DSTU_4145
from core.rules.signatures.trust import Trust
from settlement.rules.certificates import Holder, narrowed

# The codes that its callers know.
_CODES = {
    "wrong_digest": "other_file",
    "not_for_signing": "untrusted_signature",
    "broken_time_stamp": "untrusted_time_stamp",
}


@dataclass(frozen=True, kw_only=True)
class Signer:
    holder: Holder
    algorithm: str
    verified: bool


def check_signature(
    signature: bytes, *, document: bytes, edrpou: str, authorities: Sequence[bytes], now: datetime
) -> list[Signer]:
    """The signers for the company with this ЄДРПОУ. DSTU 4145 from an unknown authority comes back unverified."""
    trust = Trust(certificate for content in authorities for certificate in read_certificates(content))
    found = check(signature, document=Content(document), trust=trust, at=now).signers
    if not (own := [signer for signer in found if signer.holder.edrpou in ("", edrpou)]):
        message = _("The certificate belongs to the company with EDRPOU code %(found)s, not %(wanted)s.")
        raise BadInput("other_company", message % {"found": found[0].holder.edrpou, "wanted": edrpou})
    return [_signer(signer) for signer in own]


def _signer(signer: SignerReport) -> Signer:
    faults = [*signer.problems, *(note for note in signer.notes if note.code == "untrusted_time_stamp")]
    for fault in faults:
        if not (signer.family == DSTU_4145 and fault.code.startswith("untrusted")):
            raise BadInput(_CODES.get(fault.code, fault.code), fault.message)
    return Signer(holder=narrowed(signer.holder), algorithm=signer.family, verified=not faults)
