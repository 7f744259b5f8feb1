from django.db.models import QuerySet
from django.utils.translation import gettext as _

from billing.cases.models import Case
from billing.signatures.models import Signature
from core.files.models import StoredFile
from core.rules.refusals import Fault
from core.signatures.models import CheckReport
from providers.signers.selectors import signers_of


def signatures() -> QuerySet[Signature]:
    return Signature.objects.select_related(
        "case__provider", "document", "file", "outside_check__protocol"
    ).prefetch_related("file__signature_reports")


def standing_signatures() -> QuerySet[Signature]:
    """Those whose verdict is not REJECTED."""
    rows = Signature.objects.select_related("case", "document", "file", "outside_check__protocol")
    return rows.exclude(outside_check__is_valid=False).exclude(
        file__signature_reports__outcome=CheckReport.Outcome.INVALID
    )


def standing_signature(document: StoredFile, *, by_operator: bool) -> Signature | None:
    """A document is signed again only after its signature was found invalid."""
    return standing_signatures().filter(document=document, by_operator=by_operator).first()


def provider_signature(document: StoredFile) -> Signature | None:
    return standing_signature(document, by_operator=False)


def signatures_of(case: Case) -> list[Signature]:
    """With both parties' registered signers, read once for all."""
    rows = list(signatures().filter(case=case))
    signers = list(signers_of(case.provider_id) | signers_of(None))
    for row in rows:
        row.known_signers = signers
    return rows


def open_doubts(signature: Signature) -> list[Fault]:
    """What must be settled about a provider's signature before the operator signs over it."""
    if signature.lacks_authority:
        return [Fault(code="authority_unproven", message=_why_unproven(signature), clause="7.2, 8.1")]
    if signature.is_trusted:
        return []
    message = _("Check the provider's signature on “%s” outside the platform, and record the check.")
    return [Fault(code="signature_unchecked", message=message % signature.document.name)]


def _why_unproven(signature: Signature) -> str:
    facts = {"document": signature.document.name}
    if signature.report is None:
        return (
            _("The signature on “%(document)s” is from before signers were registered. Check it again.")
            % facts
        )
    if names := [each.holder.name for each in signature.signatories if each.is_flagged]:
        message = _("“%(document)s” is signed by %(names)s, who is not a registered signer of the provider for that day. The provider must register the signer with proof of authority.")  # fmt: skip
        return message % (facts | {"names": ", ".join(names)})
    return (
        _(
            "“%(document)s” bears only a seal, and no person's signature. Record proof of authority, or find it invalid."
        )
        % facts
    )
