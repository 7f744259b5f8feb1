from datetime import date
from uuid import UUID

from django.http import FileResponse

from billing.journal.records import Record, journal
from core.files.views import download
from core.tables import Heading, Sheet, to_csv, to_xlsx

_SUMS = ("net", "vat", "gross", "balance_change", "counter_net", "counter_vat")
HEADINGS = [Heading(name, 2 if name in _SUMS else None) for name in Record._fields]


def download_journal(extension: str, *, company_id: UUID | None, since: date, until: date) -> FileResponse:
    """The same columns in both languages, so that an import is set up once."""
    rows = journal(company_id=company_id, since=since, until=until)
    content = to_csv(HEADINGS, rows) if extension == "csv" else to_xlsx(Sheet("journal", HEADINGS, rows))
    return download(content, f"journal-{since}-{until}.{extension}")
