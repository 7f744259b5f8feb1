"""An issued document is hashed once, and its digests are kept."""

from core.files.models import StoredFile
from core.rules.signatures.hashes import NATIONAL, Content
from core.signatures.models import KeptDigest


def content_of(document: StoredFile) -> Content:
    kept = KeptDigest.objects.filter(sha256=document.sha256)
    return Content(document.read(), {each.hash: bytes(each.digest) for each in kept})


def keep_digests(document: StoredFile, content: Content) -> None:
    rows = [
        KeptDigest(sha256=document.sha256, hash=name, digest=digest)
        for name, digest in content.digests.items()
        if name in NATIONAL
    ]
    KeptDigest.objects.bulk_create(rows, ignore_conflicts=True)
