"""The check of the audit log, which a worker makes once the log is long."""

from datetime import datetime
from typing import Any

from django.utils.translation import gettext_lazy as _

from core.audit import chain
from core.audit.models import AuditEntry, AuditLink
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
