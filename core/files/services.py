import hashlib
import re
import threading
from collections.abc import Callable
from datetime import datetime
from uuid import UUID
from weakref import WeakValueDictionary

from django.core.files import File
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import QuerySet

from core.accounts.models import User
from core.db.locks import lock
from core.files.models import StoredFile
from core.uploads import FileKind

_UNSAFE_IN_NAMES = re.compile(r'[\x00-\x1f\x7f/\\:*?"<>|\u202a-\u202e\u2066-\u2069]')

# Readers who ask for a new document together wait for one making, rather than each doing its own.
_making: "WeakValueDictionary[str, threading.Lock]" = WeakValueDictionary()


def safe_name(name: str) -> str:
    """A user's text as a file name: no folders, controls or direction marks, and the extension kept."""
    return _UNSAFE_IN_NAMES.sub("_", name).strip(". ")[-150:] or "file"


def store_upload(
    upload: File,
    *,
    kind: FileKind,
    actor: User,
    now: datetime,
    company_id: UUID | None,
    is_public: bool = False,
) -> StoredFile:
    kind.check(upload)
    return _store(upload, actor=actor, now=now, company_id=company_id, is_public=is_public)


def store_document(
    content: bytes, *, name: str, now: datetime, company_id: UUID | None = None, is_public: bool = False
) -> StoredFile:
    """Keep a document that the platform has issued. It is served from here, never made again."""
    file = ContentFile(content, name=safe_name(name))
    return _store(file, actor=None, now=now, company_id=company_id, is_public=is_public)


def issued_documents(name: str, *, company_id: UUID | None = None) -> QuerySet[StoredFile]:
    """What `store_document` has kept under this name, earliest first. An upload of the same name isn't one."""
    issued = StoredFile.objects.filter(name=safe_name(name), company=company_id, created_by=None)
    return issued.order_by("created_at")


def issue_once(
    name: str, make: Callable[[], bytes], *, now: datetime, company_id: UUID | None = None
) -> StoredFile:
    """The document of this name, made if nobody has asked for it yet. `make` runs outside any transaction."""
    issued = issued_documents(name, company_id=company_id)
    if file := issued.first():
        return file
    with _making.setdefault(name, threading.Lock()):
        if file := issued.first():
            return file
        content = make()
        with transaction.atomic():
            lock(f"document {name}")
            return issued.first() or store_document(content, name=name, now=now, company_id=company_id)


def _store(
    file: File, *, actor: User | None, now: datetime, company_id: UUID | None, is_public: bool
) -> StoredFile:
    digest = hashlib.sha256()
    for chunk in file.chunks():
        digest.update(chunk)
    stored = StoredFile(
        name=safe_name(file.name or ""),
        size=file.size,
        sha256=digest.hexdigest(),
        is_public=is_public,
        created_by=actor,
        created_at=now,
        company_id=company_id,
    )
    # Bytes first: a rollback then leaves a stray file, never a row without its file.
    stored.content = default_storage.save(f"{stored.pk.hex[:2]}/{stored.pk.hex}", file)
    stored.save()
    return stored
