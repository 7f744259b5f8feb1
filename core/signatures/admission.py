"""Whether a party's upload can be taken as its signature."""

from collections.abc import Mapping, Sequence

from django.utils.translation import gettext as _

from core.rules.codes import is_rnokpp
from core.rules.refusals import BadInput, Fault
from core.rules.signatures.report import Report, SignerReport
from core.rules.signatures.schemes import DSTU_4145
from core.signatures.models import TrustedAuthority

_OUTLINED = ("name", "position", "organisation", "edrpou", "issuer", "serial_number")


def outline(signer: SignerReport) -> dict[str, str]:
    return {name: getattr(signer.holder, name) for name in _OUTLINED} | {"algorithm": signer.family}


def is_among(signer: SignerReport, outlines: Sequence[Mapping[str, str]]) -> bool:
    own = signer.holder.issuer, signer.holder.serial_number
    return any((each["issuer"], each["serial_number"]) == own for each in outlines)


def own_signers(report: Report, *, edrpou: str, others: Sequence[Mapping[str, str]]) -> list[SignerReport]:
    """A file may hold the other party's signatures too. `others` are those that it is known to have made."""
    ours = [signer for signer in report.signers if signer.holder.edrpou in ("", edrpou)]
    if not ours:
        message = (
            _(
                "The certificate belongs to the company with EDRPOU code %(found)s, not to the person with RNOKPP %(wanted)s."
            )
            if is_rnokpp(edrpou)
            else _("The certificate belongs to the company with EDRPOU code %(found)s, not %(wanted)s.")
        )
        raise BadInput(
            "other_company", message % {"found": report.signers[0].holder.edrpou, "wanted": edrpou}
        )
    if not (own := [signer for signer in ours if not is_among(signer, others)]):
        raise BadInput("other_company", _("This is the other party's own signature."))
    return own


def require_sound(signers: Sequence[SignerReport]) -> None:
    """Until the operator loads national authorities, a matching DSTU 4145 signature is left to an officer."""
    national = TrustedAuthority.objects.filter(kind=TrustedAuthority.Kind.AUTHORITY, algorithm=DSTU_4145)
    problems = [
        problem
        for signer in signers
        for problem in signer.problems
        if not (
            problem.code == "untrusted_signature" and signer.family == DSTU_4145 and not national.exists()
        )
    ]
    if problems:
        first, *rest = {problem.message: problem for problem in problems}.values()
        message = first.message
        if first.code == "untrusted_signature":
            message = _("No authority that the operator trusts vouches for this signing certificate, from “%s”. Ask the operator's settlement officer to add it, or use a paper copy.") % first.facts["name"]  # fmt: skip
        raise BadInput(
            first.code, message, faults=[Fault(code=each.code, message=each.message) for each in rest]
        )
