from django.db.models import QuerySet
from django.utils.translation import gettext as _

from core.files.models import StoredFile
from core.rules.refusals import Fault
from settlement.signatures.models import Signature, Verdict


def signatures() -> QuerySet[Signature]:
    return Signature.objects.select_related("document", "file", "outside_check__protocol")


def provider_signature(document: StoredFile) -> Signature | None:
    """The one that stands: a document is signed again only after an officer has rejected its signature."""
    given = signatures().filter(document=document, by_operator=False)
    return next((signature for signature in given if signature.verdict != Verdict.REJECTED), None)


def open_doubts(signature: Signature) -> list[Fault]:
    """What must be settled about a provider's signature before the operator signs over it."""
    if signature.is_trusted:
        return []
    message = _("Check the provider's signature on “%s” outside the platform, and record the check.")
    return [Fault(code="signature_unchecked", message=message % signature.document.name)]
