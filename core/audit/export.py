"""The audit log as CSV."""

from codecs import BOM_UTF8
from collections.abc import Iterator
from typing import IO, Any

from django.db.models import QuerySet

from core.audit.models import AuditEntry
from core.rules.progress import Report, unreported
from core.tables.writers import csv_chunks

BATCH = 2000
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


def write_csv(entries: QuerySet[AuditEntry], file: IO[bytes], *, report: Report = unreported) -> None:
    """Earliest first. A batch at a time, so that no read stays open while the progress is written."""
    # The mark tells Excel that the file is UTF-8.
    file.write(BOM_UTF8)
    ahead = entries.order_by("id").values_list(*_COLUMNS.values())
    total, done, last_id = entries.count(), 0, 0
    file.writelines(csv_chunks(list(_COLUMNS), []))
    while batch := list(ahead.filter(id__gt=last_id)[:BATCH]):
        _heading, *lines = csv_chunks(list(_COLUMNS), _rows(batch))
        file.writelines(lines)
        done, last_id = done + len(batch), batch[-1][0]
        report(done, max(done, total))


def _rows(stored: list[Any]) -> Iterator[tuple[Any, ...]]:
    return ((*row, AuditEntry(details=details).details_json) for *row, details in stored)
