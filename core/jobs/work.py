"""Work that is too long for a request. The reader asks again at the same address, which checks access again."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any, ClassVar
from uuid import UUID

from django.db import transaction
from django.shortcuts import get_object_or_404
from django.utils import translation
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from core.db.locks import lock
from core.jobs.models import Job
from core.rules.refusals import BadInput, Refusal

# An ended job answers for this long. Whoever asks later starts another, so nobody gets a stale outcome.
FRESH_FOR = timedelta(minutes=1)
ASK_AGAIN_SECONDS = 2


class Preparing(Exception):
    """Pages show the job's progress, and the API answers 202."""

    def __init__(self, job: Job) -> None:
        self.job = job


class WorkFailed(Refusal):
    status = 503


@dataclass(frozen=True)
class LongWork:
    code: str
    title: StrOrPromise
    run: Callable[..., Any]

    known: ClassVar[dict[str, "LongWork"]] = {}

    def finished(self, *, now: datetime, **arguments: str) -> Job:
        """The job that has done this work, or else `Preparing`. Call it outside a transaction."""
        facts = {"work_code": self.code, "arguments": arguments, "language": translation.get_language()}
        same = Job.objects.filter(**facts).exclude(ended_at__lte=now - FRESH_FOR)
        if (job := same.first()) is None:
            with transaction.atomic():
                lock(f"jobs of {self.code}")
                job = same.first() or Job.objects.create(**facts, created_at=now)
        if job.state == Job.State.FAILED:
            message = _(
                "This couldn't be prepared. Try again in a minute, and tell the operator if it fails again."
            )
            raise WorkFailed("work_failed", job.failure or message)
        if job.state != Job.State.DONE:
            raise Preparing(job)
        return job

    def outcome_of(self, job_id: UUID, *, if_failed: str) -> Any:
        """For whoever was given the id, while the job is kept. An outcome's `refusal` is raised."""
        job = get_object_or_404(Job, pk=job_id, work_code=self.code)
        if job.state == Job.State.FAILED:
            raise WorkFailed("work_failed", if_failed)
        if job.state != Job.State.DONE:
            raise Preparing(job)
        outcome: Any = job.outcome
        if "refusal" in outcome:
            raise BadInput(*outcome["refusal"])
        return outcome


def long_work(code: str, title: StrOrPromise) -> Callable[[Callable[..., Any]], LongWork]:
    """In a `jobs.py`: `run(job, **arguments)` may be cut short and run again. It returns `job.outcome`."""

    def declare(run: Callable[..., Any]) -> LongWork:
        assert code not in LongWork.known, f"two kinds of work are called {code}"
        return LongWork.known.setdefault(code, LongWork(code, title, run))

    return declare
