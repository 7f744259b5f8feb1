"""The worker's side. Jobs run one at a time, so that they never take the places of timers."""

import logging
from datetime import datetime, timedelta

from django.core.files.storage import default_storage
from django.utils import timezone, translation

from core.db.locks import alone
from core.jobs.models import Job
from core.jobs.work import LongWork
from core.rules.refusals import Refusal

logger = logging.getLogger(__name__)

MOST_ATTEMPTS = 3
KEPT_FOR = timedelta(hours=1)


def run_pending() -> None:
    """A worker that dies lets go of the lock, so a running job that we find under it has been abandoned."""
    pending = Job.objects.filter(ended_at=None).order_by("created_at")
    if pending.exists():
        with alone("jobs") as is_ours:
            while is_ours and (job := pending.first()):
                # Work that kills its worker each time mustn't hold up the rest for ever.
                job.state = _attempt(job) if job.attempts < MOST_ATTEMPTS else Job.State.FAILED
                job.ended_at = timezone.now()
                job.save()


def _attempt(job: Job) -> Job.State:
    job.state, job.attempts, job.percent = Job.State.RUNNING, job.attempts + 1, None
    job.save()
    try:
        with translation.override(job.language):
            job.outcome = LongWork.known[job.work_code].run(job, **job.arguments)
    except Exception as error:
        logger.exception("Job %s (%s) failed", job.pk, job.work_code)
        job.failure = error.message if isinstance(error, Refusal) else ""
        return Job.State.FAILED
    return Job.State.DONE


def forget_old_jobs(*, now: datetime) -> None:
    for job in Job.objects.filter(ended_at__lte=now - KEPT_FOR):
        default_storage.delete(job.file_name)
        job.delete()
