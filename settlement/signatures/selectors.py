from django.db.models import QuerySet

from core.files.models import StoredFile
from settlement.signatures.models import Signature, Verdict


def signatures() -> QuerySet[Signature]:
    return Signature.objects.select_related("document", "file", "outside_check__protocol")


def provider_signature(document: StoredFile) -> Signature | None:
    """The one that stands: a document is signed again only after an officer has rejected its signature."""
    given = signatures().filter(document=document, by_operator=False)
    return next((signature for signature in given if signature.verdict != Verdict.REJECTED), None)
