"""The results as files. A version never changes, so each file is made once and kept."""

from collections.abc import Iterator
from datetime import date, datetime

from django.utils import timezone, translation
from django.utils.translation import gettext_lazy as _

from auctions.awards.models import Result
from auctions.awards.selectors import outcome_of
from auctions.results.view import ResultView
from auctions.rules.outcome import Outcome
from auctions.rules.tables import results_csv, results_xlsx
from core.files.models import StoredFile
from core.files.services import issue_once, issued_documents
from core.jobs.models import Job
from core.jobs.work import long_work
from core.rules.progress import Report, unreported

MOST_WORKBOOK_STEPS_AT_ONCE = 20_000


def csv_file(view: ResultView) -> StoredFile:
    outcome = view.outcome
    return issue_once(f"{_stem(view.result)}.csv", lambda: results_csv(_rows(outcome)), now=view.now)


def workbook_file(view: ResultView) -> StoredFile:
    is_long = len(view.outcome.slot) > MOST_WORKBOOK_STEPS_AT_ONCE
    if is_long and not issued_documents(_workbook_name(view.result)).exists():
        make_workbook.finished(result_id=str(view.result.pk), now=view.now)
    return _issue_workbook(view.result, now=view.now)


@long_work("results.workbook", _("The results as a workbook"))
def make_workbook(job: Job, *, result_id: str) -> None:
    _issue_workbook(Result.objects.defer("sealed").get(pk=result_id), now=timezone.now(), report=job.report)


def _issue_workbook(result: Result, *, now: datetime, report: Report = unreported) -> StoredFile:
    outcome = outcome_of(result)
    return issue_once(
        _workbook_name(result), lambda: results_xlsx(_rows(outcome), outcome.hours, report=report), now=now
    )


def _rows(outcome: Outcome) -> Iterator[tuple[str, str, date, int, int, int, int]]:
    for bidder, day, hour, price, volume_mw, accepted_mw in outcome.rows():
        yield bidder.provider, bidder.unit, day, hour, price, volume_mw, accepted_mw


def _stem(result: Result) -> str:
    return f"rezerv-{result.auction.number}-v{result.version}-results"


def _workbook_name(result: Result) -> str:
    return f"{_stem(result)}-{translation.get_language()}.xlsx"
