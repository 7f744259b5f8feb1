"""Checks a stored signature again: at an officer's wish, or when more is learnt of revocation."""

from collections.abc import Sequence
from datetime import datetime

from django.db import transaction
from django.utils.translation import gettext as _

from billing.payments.following import follow_case
from billing.signatures import events
from billing.signatures.models import Signature, Verdict
from billing.signatures.selectors import signatures
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.services import record
from core.db.locks import locked
from core.files.models import StoredFile
from core.rules.refusals import OutOfOrder
from core.rules.signatures.ocsp import Answer
from core.rules.signatures.report import Report
from core.signatures.admission import is_among
from core.signatures.checks import check_again, keep_report
from core.signatures.jobs import ask_online_later
from core.signatures.models import CheckReport


def recheck(*, signature: Signature, actor: User, now: datetime) -> CheckReport:
    require(actor, Permission.SETTLE)
    if signature.is_paper or signature.file is None:
        raise OutOfOrder("on_paper", _("A paper copy has no electronic signature to check."))
    report = check_again(signature.file, signature.document, at=signature.created_at)
    with transaction.atomic():
        kept = _keep(signature, report, actor=actor, now=now)
        ask_online_later(kept, now=now)
    return kept


def recheck_file(
    file: StoredFile,
    *,
    now: datetime,
    answers: Sequence[Answer] = (),
    enquiries: Sequence[dict[str, str]] = (),
) -> None:
    """For the worker. A list that changes nothing leaves no report."""
    for signature in signatures().filter(file=file):
        report = check_again(file, signature.document, at=signature.created_at, answers=answers)
        if enquiries or not signature.report or _gist(report) != _gist(signature.report.report):
            with transaction.atomic():
                _keep(signature, report, actor=None, now=now, enquiries=enquiries)


def _gist(report: Report) -> object:
    return [(each.problems, each.notes, [link.revocation for link in each.chain]) for each in report.signers]


def _keep(
    signature: Signature,
    report: Report,
    *,
    actor: User | None,
    now: datetime,
    enquiries: Sequence[dict[str, str]] = (),
) -> CheckReport:
    case = locked(signature.case)
    signature.refresh_from_db()
    was = signature.verdict
    assert signature.file
    kept = keep_report(
        report,
        file=signature.file,
        document=signature.document,
        counts=lambda signer: is_among(signer, signature.signers),
        enquiries=enquiries,
        now=now,
    )
    details = {"report": str(kept.pk), "outcome": kept.outcome}
    if kept.outcome == kept.Outcome.INVALID and was != Verdict.REJECTED:
        why = " ".join(problem.message for signer in kept.signers for problem in signer.problems)
        readers = case.both_sides
        record(
            events.DISPROVED,
            subject=case,
            actor=actor,
            now=now,
            reason=f"{signature}: {why}",
            details=details,
            notify=readers,
        )
        follow_case(case, now=now)
    else:
        record(
            events.CHECKED_AGAIN,
            subject=case,
            actor=actor,
            now=now,
            reason=str(signature),
            details=details,
        )
    signature.refresh_from_db()
    return kept
