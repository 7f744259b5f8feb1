"""The PDFs that grow with an auction's period. A worker makes those of a long one."""

from datetime import datetime

from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from auctions.details.models import Auction, DetailsVersion
from auctions.documents import issuing
from auctions.results.view import ResultView, result_view
from core.files.models import StoredFile
from core.jobs.models import Job
from core.jobs.work import long_work

MOST_HOURS_AT_ONCE = 7 * 24 + 1


def announcement_pdf(details: DetailsVersion, *, now: datetime) -> StoredFile:
    pdf = issuing.announcement(details)
    if len(details.document["need"]) > MOST_HOURS_AT_ONCE and not pdf.is_issued:
        make_announcement.finished(details_id=str(details.pk), now=now)
    return pdf.issue(now=now)


def results_pdf(view: ResultView) -> StoredFile:
    pdf = issuing.results_protocol(view)
    if len(view.auction.need) > MOST_HOURS_AT_ONCE and not pdf.is_issued:
        make_results.finished(auction_id=str(view.auction.pk), version=str(view.result.version), now=view.now)
    return pdf.issue(now=view.now)


@long_work("auction.announcement_pdf", _("The announcement as PDF"))
def make_announcement(_job: Job, *, details_id: str) -> None:
    issuing.announcement(DetailsVersion.objects.get(pk=details_id)).issue(now=timezone.now())


@long_work("results.protocol_pdf", _("The protocol of the results as PDF"))
def make_results(_job: Job, *, auction_id: str, version: str) -> None:
    view = result_view(Auction.objects.get(pk=auction_id), reader=None, now=timezone.now(), version=version)
    issuing.results_protocol(view).issue(now=view.now)
