from codecs import BOM_UTF8

from django.db.models import QuerySet
from django.http import FileResponse

from core.audit.models import AuditEntry
from core.files.views import download
from core.tables.writers import to_csv

_COLUMNS = {
    "id": "id",
    "at": "at",
    "event": "event",
    "actor": "actor_label",
    "subject_type": "subject_type",
    "subject_id": "subject_id",
    "subject": "subject_label",
    "reason": "reason",
    "link_number": "link__number",
    "link_digest": "link__digest",
    "details": "details",
}


def as_csv(entries: QuerySet[AuditEntry]) -> FileResponse:
    stored = entries.order_by("id").values_list(*_COLUMNS.values()).iterator()
    rows = ((*row, AuditEntry(details=details).details_json) for *row, details in stored)
    # The mark tells Excel that the file is UTF-8.
    return download(BOM_UTF8 + to_csv(list(_COLUMNS), rows), "audit-log.csv")
