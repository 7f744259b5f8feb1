"""Checks a party's signature against what the operator trusts and knows, and keeps the report."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import datetime
from functools import cache

from django.core.files import File
from django.utils import timezone

from core.files.models import StoredFile
from core.rules.refusals import Refusal
from core.rules.signatures.certificates import Certificate
from core.rules.signatures.check import check
from core.rules.signatures.findings import Finding
from core.rules.signatures.hashes import Content
from core.rules.signatures.ocsp import Answer
from core.rules.signatures.report import Report, SignerReport
from core.rules.signatures.revocation import Lookup, Source
from core.signatures.digests import content_of, keep_digests
from core.signatures.exhibits import keep_exhibits, read_exhibits
from core.signatures.kinds import SIGNATURE
from core.signatures.lists import lists_of
from core.signatures.models import CheckReport
from core.signatures.trust import current_trust
from core.tables.limits import MB

Outcome = CheckReport.Outcome


def known_sources(*, since: datetime, answers: Sequence[Answer] = ()) -> Lookup:
    @cache
    def lookup(issuer: Certificate) -> list[Source]:
        return [*answers, *lists_of(issuer, since=since)]

    return lookup


def check_against(
    signature: bytes, document: StoredFile, *, at: datetime, answers: Sequence[Answer] = ()
) -> Report:
    """Here a certificate must be qualified, as the law asks."""
    content, lookup = content_of(document), known_sources(since=at, answers=answers)
    # An upload is checked in a transaction, so there is time for a few copies of the document and little else.
    most_mb = 0.5 + 4 * document.size / MB
    report = check(
        signature,
        document=content,
        trust=current_trust(),
        at=at,
        lookup=lookup,
        most_hashed_mb=most_mb,
    )
    keep_digests(document, content)
    for signer in report.signers:
        if (unqualified := Finding("not_qualified")) in signer.notes:
            signer.notes.remove(unqualified)
            signer.problems.append(unqualified)
    return report


def rehearse(upload: File) -> None:
    """Does the slow arithmetic before a transaction begins, which on SQLite would keep offers waiting.

    The process remembers it, and the real check says whatever is wrong.
    """
    with suppress(Refusal):
        signature, at = SIGNATURE.read(upload), timezone.now()
        check(signature, document=Content(b""), trust=current_trust(), at=at, most_hashed_mb=1)


def check_again(
    file: StoredFile, document: StoredFile, *, at: datetime, answers: Sequence[Answer] = ()
) -> Report:
    """`at` is when the file was received. Answers that earlier checks relied on still count."""
    names = {
        name
        for each in file.signature_reports.all()
        for name in each.report.evidence
        if name.endswith(".ocsp")
    }
    earlier = [Answer(content) for content in read_exhibits(names).values()]
    return check_against(file.read(), document, at=at, answers=[*answers, *earlier])


def outcome_of(signers: Sequence[SignerReport]) -> Outcome:
    if any(signer.is_disproved for signer in signers):
        return Outcome.INVALID
    return Outcome.UNDECIDED if not signers or any(signer.problems for signer in signers) else Outcome.VALID


def keep_report(
    report: Report,
    *,
    file: StoredFile,
    document: StoredFile,
    counts: Callable[[SignerReport], bool],
    now: datetime,
    enquiries: Sequence[dict[str, str]] = (),
) -> CheckReport:
    """The caller holds the lock of whatever the signature belongs to."""
    keep_exhibits(report.evidence)
    return CheckReport.objects.create(
        file=file,
        document=document,
        number=CheckReport.objects.filter(file=file).count() + 1,
        body=report.as_json(),
        counted=[place for place, signer in enumerate(report.signers) if counts(signer)],
        outcome=outcome_of([signer for signer in report.signers if counts(signer)]),
        enquiries=list(enquiries),
        created_at=now,
    )
