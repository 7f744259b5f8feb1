"""`rezerv verify` for a stored or an uploaded record. A worker checks a large one, and then deletes the upload."""

import shutil
from collections.abc import Sequence
from datetime import datetime
from tempfile import TemporaryFile
from typing import Any
from uuid import UUID

import orjson
from django.core.files import File
from django.core.files.storage import default_storage
from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from auctions.awards.models import Result
from auctions.record.stored import check_stored
from auctions.results.view import ResultView
from auctions.rules.documents import Document
from auctions.rules.verification import Report, read_receipt, read_record, verify
from core.files.services import safe_name
from core.jobs.models import Job
from core.jobs.work import long_work
from core.keys import keyring
from core.rules.refusals import BadInput, Refusal
from core.uploads import FileKind

RECORD_FILE = FileKind(("json",), 100)
RECEIPT_FILE = FileKind(("json", "pdf"), 1)
MOST_BYTES_AT_ONCE = 2 * 2**20
# Anyone may upload, and must neither fill the disk nor keep the staff's jobs waiting for long.
MOST_CHECKS_WAITING = 5


class Busy(Refusal):
    status = 429


def check_published(view: ResultView) -> Report:
    """Raises `Preparing` while a worker checks a large record."""
    if view.record.size <= MOST_BYTES_AT_ONCE:
        return check_stored(view.result)
    outcome: Any = check_result.finished(result_id=str(view.result.pk), now=view.now).outcome
    return Report(**outcome)


@long_work("record.check_stored", gettext_lazy("Checking the record"))
def check_result(job: Job, *, result_id: str) -> dict[str, Any]:
    return check_stored(Result.objects.defer("sealed").get(pk=result_id), on_progress=job.report)._asdict()


def check_uploads(record: File, receipts: Sequence[File], *, now: datetime) -> Report | Job:
    """A large record gives a job, whose id `report_of` takes."""
    RECORD_FILE.check(record)
    for receipt in receipts:
        RECEIPT_FILE.check(receipt)
    read = [read_receipt(file.read(), name=file.name or "") for file in receipts]
    name = safe_name(record.name or "")
    if record.size > MOST_BYTES_AT_ONCE:
        return _hand_to_worker(record, read, name=name, now=now)
    return verify(read_record(record.read(), name=name), receipts=read, keys=keyring().public_keys)


def report_of(job_id: UUID) -> Report:
    """For whoever was given the id, while the job is kept. Raises `Preparing` until it is done."""
    message = _("The record couldn't be checked here. Upload it again, or check it on your own computer.")
    outcome = check_record.outcome_of(job_id, if_failed=message)
    return Report(**outcome["report"])


def _hand_to_worker(record: File, receipts: list[Document], *, name: str, now: datetime) -> Job:
    if Job.objects.filter(work_code=check_record.code, ended_at=None).count() >= MOST_CHECKS_WAITING:
        message = _(
            "Other records are being checked. Try again in a minute, or check it on your own computer."
        )
        raise Busy("too_many_checks", message)
    language = str(translation.get_language())
    job = Job(work_code=check_record.code, arguments={"name": name}, language=language, created_at=now)
    with TemporaryFile() as uploads:
        uploads.write(orjson.dumps(receipts) + b"\n")
        shutil.copyfileobj(record, uploads)
        job.keep_file(uploads)
    job.save()
    return job


@long_work("record.check", gettext_lazy("Checking the record"))
def check_record(job: Job, *, name: str) -> dict[str, Any]:
    with job.open_file() as uploads:
        receipts, content = uploads.read().split(b"\n", 1)
    outcome: dict[str, Any]
    try:
        record, keys = read_record(content, name=name), keyring().public_keys
        report = verify(record, receipts=orjson.loads(receipts), keys=keys, on_progress=job.report)
        outcome = {"report": report._asdict()}
    except BadInput as refusal:
        outcome = {"refusal": [refusal.code, refusal.message]}
    default_storage.delete(job.file_name)
    return outcome
