"""The check and the export of the audit log, which a worker makes once they are long."""

from datetime import date, datetime
from io import BytesIO
from tempfile import TemporaryFile
from typing import Any

from django.http import FileResponse
from django.utils.translation import gettext_lazy as _

from core.audit import chain
from core.audit.export import write_csv
from core.audit.models import AuditEntry, AuditLink
from core.audit.selectors import search
from core.files.views import download
from core.jobs.models import Job
from core.jobs.work import long_work
from core.rules.refusals import Fault

MOST_ENTRIES_AT_ONCE = 10_000


def check_log(*, noted_head: str, now: datetime) -> chain.Verdict:
    if not AuditEntry.objects.all()[MOST_ENTRIES_AT_ONCE:].exists():
        return chain.verify(noted_head=noted_head)
    faults = [*chain.check_noted(noted_head)] if noted_head else []
    found: Any = check_whole_log.finished(now=now).outcome
    faults += [Fault(code=code, message=message) for code, message in found["faults"]]
    head = found["head"] and AuditLink(**found["head"])
    return chain.Verdict(head, found["chained"], found["waiting"], faults)


@long_work("audit.check", _("Check of the audit log"))
def check_whole_log(job: Job) -> dict[str, Any]:
    verdict = chain.verify(report=job.report)
    return {
        "head": verdict.head and {"number": verdict.head.number, "digest": verdict.head.digest},
        "chained": verdict.chained,
        "waiting": verdict.waiting,
        "faults": [(fault.code, fault.message) for fault in verdict.faults],
    }


def export_log(*, now: datetime, **terms: Any) -> FileResponse:
    """`terms` are those of `search`."""
    entries = search(**terms)
    if entries[MOST_ENTRIES_AT_ONCE:].exists():
        arguments = {name: str(value) for name, value in terms.items() if value}
        return download(export_long_log.finished(now=now, **arguments).open_file(), "audit-log.csv")
    file = BytesIO()
    write_csv(entries, file)
    return download(file.getvalue(), "audit-log.csv")


@long_work("audit.export", _("Export of the audit log"))
def export_long_log(job: Job, *, text: str = "", event: str = "", **days: str) -> None:
    entries = search(text=text, event=event, **{name: date.fromisoformat(day) for name, day in days.items()})
    with TemporaryFile() as file:
        write_csv(entries, file, report=job.report)
        job.keep_file(file)
