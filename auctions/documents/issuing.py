"""A PDF is made when it is first asked for, from records that no longer change, and then kept for good."""

import threading
from collections.abc import Callable
from datetime import datetime
from typing import Any
from uuid import UUID

from django.db import transaction
from django.utils import translation

from auctions.documents.models import IssuedDocument
from core.db.locks import lock
from core.db.models import Model
from core.files.models import StoredFile
from core.files.services import store_document
from core.installation.models import OperatorProfile
from core.pdf import render_pdf

# Readers who ask for a new document together wait for one rendering, rather than each making its own.
_issuing = threading.Lock()


def issue(
    subject: Model,
    *,
    template: str,
    context: Callable[[], dict[str, Any]],
    name: str,
    now: datetime,
    company_id: UUID | None = None,
) -> StoredFile:
    """Rendering takes seconds, so it holds no transaction and no auction's lock. The caller checks who may read."""
    if stored := issued(subject):
        return stored
    with _issuing:
        if stored := issued(subject):
            return stored
        with translation.override("uk"):
            pdf = render_pdf(
                f"auctions/documents/{template}", {"operator": OperatorProfile.load(), **context()}
            )
        with transaction.atomic():
            lock(f"document of {subject.pk}")
            if not (stored := issued(subject)):
                stored = store_document(pdf, name=f"rezerv-{name}.pdf", now=now, company_id=company_id)
                IssuedDocument.objects.create(subject_id=subject.pk, file=stored)
    return stored


def issued(subject: Model) -> StoredFile | None:
    document = IssuedDocument.objects.filter(subject_id=subject.pk).select_related("file").first()
    return document.file if document else None
