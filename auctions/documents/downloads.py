"""Each PDF as one reader may have it. Pages and API both ask here; `reader` may be anonymous."""

from datetime import datetime
from typing import Any
from uuid import UUID

from django.http import Http404
from django.utils.translation import gettext as _

from auctions.appeals.selectors import find_appeal
from auctions.appeals.services import require_answered
from auctions.details.selectors import find_auction
from auctions.documents import issuing
from auctions.documents.jobs import announcement_pdf, results_pdf
from auctions.offers.selectors import require_public_offers
from auctions.paper.selectors import find_paper_auction, may_read_protocol
from auctions.results.view import result_view
from core.files.models import StoredFile
from core.rules.refusals import OutOfOrder


def announcement(reader: Any, auction_id: UUID, *, version: str | None, now: datetime) -> StoredFile:
    auction = find_auction(reader, auction_id)
    chosen = [
        each for each in auction.versions.defer("document") if not version or str(each.number) == version
    ]
    if not chosen:
        raise Http404
    return announcement_pdf(chosen[-1], now=now)


def opening_protocol(reader: Any, auction_id: UUID, *, now: datetime) -> StoredFile:
    auction = find_paper_auction(reader, auction_id)
    if not auction.opened_at:
        message = _("There is no protocol until the opening is finished.")
        raise OutOfOrder("opening_not_finished", message, clause=auction.edition.clauses.opening)
    if not may_read_protocol(auction, reader=reader, now=now):
        require_public_offers(auction, now=now)
    return issuing.opening_protocol(auction.opening).issue(now=now)


def results_protocol(reader: Any, auction_id: UUID, *, version: str | None, now: datetime) -> StoredFile:
    auction = find_auction(reader, auction_id)
    # As the public sees them, since not even staff get a protocol of results that aren't published.
    view = result_view(auction, reader=None, now=now, version=version)
    require_public_offers(auction, now=now)
    return results_pdf(view)


def appeal_answer(reader: Any, appeal_id: UUID, *, now: datetime) -> StoredFile:
    appeal = find_appeal(reader, appeal_id)
    require_answered(appeal, clause="6.3")
    return issuing.appeal_answer(appeal).issue(now=now)
