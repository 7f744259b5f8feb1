"""The worker's part: hashing issued documents, and following up what is learnt of revocation."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import datetime
from functools import cache
from typing import Protocol

from django.conf import settings
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.files.models import StoredFile
from core.jobs.models import Job
from core.jobs.work import LongWork, long_work
from core.rules.refusals import Refusal
from core.rules.signatures.certificates import Certificate
from core.rules.signatures.crl import RevocationList
from core.rules.signatures.hashes import GOST, KUPYNA
from core.rules.signatures.ocsp import Answer
from core.rules.signatures.revocation import UNKNOWN
from core.signatures.digests import content_of, keep_digests
from core.signatures.enquiries import Enquiry
from core.signatures.lists import verify_list
from core.signatures.models import CheckReport, Exhibit, KeptList, OnlinePolicy


class Recheck(Protocol):
    def __call__(
        self,
        file: StoredFile,
        *,
        now: datetime,
        answers: Sequence[Answer] = (),
        enquiries: Sequence[dict[str, str]] = (),
    ) -> None: ...


RECHECKS: list[Recheck] = []
"""Each app that stores signatures adds one in its `jobs.py`. It passes over a file that isn't its own."""


def start(work: LongWork, *, now: datetime, **arguments: str) -> None:
    """In the caller's transaction. Nobody waits for the outcome."""
    Job.objects.create(
        work_code=work.code, arguments=arguments, language=settings.LANGUAGE_CODE, created_at=now
    )


def prepare_for_signing(document: StoredFile, *, now: datetime) -> None:
    start(hash_document, document=str(document.pk), now=now)


def ask_online_later(report: CheckReport, *, now: datetime) -> None:
    if OnlinePolicy.load().is_on:
        start(ask_online, report=str(report.pk), now=now)


@long_work("signatures.hash", _("Preparing the document for signing"))
def hash_document(job: Job, *, document: str) -> None:
    content = content_of(stored := StoredFile.objects.get(pk=document))
    for name in (GOST, KUPYNA):
        content.digest(name)
    keep_digests(stored, content)


@long_work("signatures.ask", _("Asking the authorities about revocation"))
def ask_online(job: Job, *, report: str) -> None:
    asked_about, enquiry = CheckReport.objects.get(pk=report), Enquiry(policy := OnlinePolicy.load())
    if policy.is_on:
        enquiry.ask_about(asked_about)
    for recheck in RECHECKS if enquiry.log else ():
        recheck(asked_about.file, now=timezone.now(), answers=enquiry.answers, enquiries=enquiry.log)
    for row in enquiry.new_lists:
        start(follow_list, kept=str(row.pk), now=timezone.now())


@long_work("signatures.list", _("Checking signatures against the revocation list"))
def follow_list(job: Job, *, kept: str) -> None:
    row = KeptList.objects.get(pk=kept)
    found = RevocationList(bytes(row.exhibit.content))
    if row.state != KeptList.State.VERIFIED:
        verify_list(found, row)
        row.save()
    for file in _concerned(found) if row.state == KeptList.State.VERIFIED else ():
        for recheck in RECHECKS:
            with suppress(Refusal):  # One file that can't be checked mustn't keep the rest from it.
                recheck(file, now=timezone.now())


def _concerned(found: RevocationList) -> Iterator[StoredFile]:
    """The signature files of which this list may say something new."""

    @cache
    def certificate(sha256: str) -> Certificate:
        return Certificate(bytes(Exhibit.objects.get(name=f"{sha256}.cer").content))

    for last in {report.file_id: report for report in CheckReport.objects.all()}.values():
        for link in (link for signer in last.signers for link in signer.chain if not link.revoked_at):
            own = certificate(link.sha256)
            is_news = own.issuer == found.issuer and (
                (link.revocation == UNKNOWN and found.would_list(own)) or found.find(own.serial)
            )
            if is_news and last.outcome != CheckReport.Outcome.INVALID:
                yield last.file
                break
