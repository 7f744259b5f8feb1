"""The results as files. A version never changes, so each file is made once and kept."""

import threading
from collections.abc import Iterator
from datetime import date, datetime

from django.db.models import QuerySet
from django.utils import timezone, translation
from django.utils.translation import gettext_lazy as _

from auctions.results.models import Result
from auctions.results.selectors import outcome_of
from auctions.results.view import ResultView
from auctions.rules.outcome import Outcome
from auctions.rules.tables import results_csv, results_xlsx
from core.files.models import StoredFile
from core.files.services import issued_documents, store_document
from core.jobs.models import Job
from core.jobs.work import long_work

MOST_WORKBOOK_STEPS_AT_ONCE = 20_000

_making = threading.Lock()


def results_file(view: ResultView, extension: str) -> StoredFile:
    outcome, made = view.outcome, _made(view.result, extension)
    if file := made.first():
        return file
    if extension == "xlsx" and len(outcome.slot) > MOST_WORKBOOK_STEPS_AT_ONCE:
        make_workbook.finished(result_id=str(view.result.pk), now=view.now)
    with _making:
        if file := made.first():
            return file
        rows = _rows(outcome)
        content = results_xlsx(rows, outcome.hours) if extension == "xlsx" else results_csv(rows)
        return _keep(content, view.result, extension, now=view.now)


@long_work("results.workbook", _("The results as a workbook"))
def make_workbook(job: Job, *, result_id: str) -> None:
    result = Result.objects.defer("sealed").get(pk=result_id)
    if not _made(result, "xlsx").exists():
        outcome = outcome_of(result)
        content = results_xlsx(_rows(outcome), outcome.hours, report=job.report)
        _keep(content, result, "xlsx", now=timezone.now())


def _rows(outcome: Outcome) -> Iterator[tuple[str, str, date, int, int, int, int]]:
    for bidder, day, hour, price, volume_mw, accepted_mw in outcome.rows():
        yield bidder.provider, bidder.unit, day, hour, price, volume_mw, accepted_mw


def _name(result: Result, extension: str) -> str:
    return (
        f"rezerv-{result.auction.number}-v{result.version}-results-{translation.get_language()}.{extension}"
    )


def _made(result: Result, extension: str) -> QuerySet[StoredFile]:
    return issued_documents(_name(result, extension))


def _keep(content: bytes, result: Result, extension: str, *, now: datetime) -> StoredFile:
    return store_document(content, name=_name(result, extension), now=now)
