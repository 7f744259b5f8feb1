"""`rezerv check-signature` for anyone's uploads. A worker checks them, and they are deleted at once."""

from collections.abc import Sequence
from datetime import datetime
from io import BytesIO
from typing import Any
from uuid import UUID
from zipfile import ZipFile

from django.core.files import File
from django.core.files.storage import default_storage
from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.jobs.models import Job
from core.jobs.work import long_work
from core.rules.refusals import BadInput, Refusal
from core.rules.signatures.certificates import Certificate, read_certificates
from core.rules.signatures.check import check
from core.rules.signatures.hashes import Content
from core.rules.signatures.report import Report
from core.rules.signatures.trust import Trust
from core.signatures.checks import known_sources
from core.signatures.kinds import SIGNATURE, ToldByContent
from core.signatures.trust import current_trust

# Anyone may upload, and must neither fill the disk nor keep the staff's jobs waiting for long.
SIGNATURE_FILE, DOCUMENT_FILE = ToldByContent((), 10, SIGNATURE.forms), ToldByContent((), 10)
TRUST_FILE = ToldByContent((), 2, "P7B, CER, PEM")
MOST_TRUST_FILES, MOST_CHECKS_WAITING, MOST_HASHED_MB = 10, 3, 4


class Busy(Refusal):
    status = 429


def order_check(
    *,
    signature: File,
    now: datetime,
    document: File | None = None,
    trust: Sequence[File] = (),
    at: datetime | None = None,
) -> Job:
    """With no `trust`, the operator's authorities are trusted."""
    if len(trust) > MOST_TRUST_FILES:
        raise BadInput("too_many_files", _("Give at most %s files of certificates.") % MOST_TRUST_FILES)
    if Job.objects.filter(work_code=check_uploads.code, ended_at=None).count() >= MOST_CHECKS_WAITING:
        message = _(
            "Other signatures are being checked. Try again in a minute, or check it on your own computer."
        )
        raise Busy("too_many_checks", message)
    with ZipFile(packed := BytesIO(), "w") as uploads:
        uploads.writestr("signature", SIGNATURE_FILE.read(signature))
        if document:
            uploads.writestr("document", DOCUMENT_FILE.read(document))
        for number, file in enumerate(trust):
            uploads.writestr(f"trust{number}", TRUST_FILE.read(file))
    language = str(translation.get_language())
    job = Job(
        work_code=check_uploads.code,
        arguments={"at": (at or now).isoformat()},
        language=language,
        created_at=now,
    )
    job.keep_file(packed)
    job.save()
    return job


@long_work("signatures.check", gettext_lazy("Checking the signature"))
def check_uploads(job: Job, *, at: str) -> dict[str, Any]:
    with job.open_file() as packed, ZipFile(packed) as uploads:
        files = {name: uploads.read(name) for name in uploads.namelist()}
    outcome: dict[str, Any]
    try:
        signature, document, instant = (
            files.pop("signature"),
            files.pop("document", None),
            datetime.fromisoformat(at),
        )
        own: list[Certificate] = [each for content in files.values() for each in read_certificates(content)]
        report = check(
            signature,
            document=None if document is None else Content(document),
            trust=Trust(own) if own else current_trust(),
            at=instant,
            lookup=known_sources(since=instant),
            most_hashed_mb=MOST_HASHED_MB,
        )
        outcome = {"report": report.as_json(), "is_own_trust": bool(own)}
    except Refusal as refusal:
        outcome = {"refusal": [refusal.code, refusal.message]}
    default_storage.delete(job.file_name)
    return outcome


def report_of(job_id: UUID) -> tuple[Report, bool]:
    """And whether the visitor named whom to trust. For whoever was given the id; `Preparing` until it is done."""
    message = _("The signature couldn't be checked here. Upload it again, or check it on your own computer.")
    outcome = check_uploads.outcome_of(job_id, if_failed=message)
    return Report.from_json(outcome["report"]), outcome["is_own_trust"]
