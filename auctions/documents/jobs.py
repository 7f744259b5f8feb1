"""The PDFs that grow with an auction's period. A worker makes those of a long one."""

from datetime import datetime

from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from auctions.details.models import Auction, DetailsVersion
from auctions.documents import contents
from auctions.documents.issuing import issue, issued
from auctions.results.view import ResultView, result_view
from core.files.models import StoredFile
from core.jobs.models import Job
from core.jobs.work import long_work

MOST_HOURS_AT_ONCE = 7 * 24 + 1


def announcement_pdf(details: DetailsVersion, *, now: datetime) -> StoredFile:
    if not issued(details) and len(details.document["need"]) > MOST_HOURS_AT_ONCE:
        make_announcement.finished(details_id=str(details.pk), now=now)
    return _issue_announcement(details, now=now)


def results_pdf(view: ResultView) -> StoredFile:
    if not issued(view.result) and len(view.auction.need) > MOST_HOURS_AT_ONCE:
        make_results.finished(auction_id=str(view.auction.pk), version=str(view.result.version), now=view.now)
    return _issue_results(view)


@long_work("auction.announcement_pdf", _("The announcement as PDF"))
def make_announcement(_job: Job, *, details_id: str) -> None:
    _issue_announcement(DetailsVersion.objects.get(pk=details_id), now=timezone.now())


@long_work("results.protocol_pdf", _("The protocol of the results as PDF"))
def make_results(_job: Job, *, auction_id: str, version: str) -> None:
    auction = Auction.objects.get(pk=auction_id)
    _issue_results(result_view(auction, reader=None, now=timezone.now(), version=version))


def _issue_announcement(details: DetailsVersion, *, now: datetime) -> StoredFile:
    return issue(
        details,
        template="announcement.html",
        context=lambda: contents.announcement(details),
        name=f"{details.auction.number}-announcement-v{details.number}",
        now=now,
    )


def _issue_results(view: ResultView) -> StoredFile:
    return issue(
        view.result,
        template="results.html",
        context=lambda: contents.results_protocol(view),
        name=f"{view.auction.number}-results-v{view.result.version}",
        now=view.now,
    )
