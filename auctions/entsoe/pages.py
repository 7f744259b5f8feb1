from uuid import UUID

from django.http import FileResponse
from django.utils import timezone

from auctions.details.selectors import find_auction
from auctions.entsoe.documents import awards_file
from auctions.offers.entry.pages import member_page
from auctions.results.view import result_view
from core.web.access import Request


@member_page
def awards(request: Request, id: UUID) -> FileResponse:
    view = result_view(find_auction(request.user, id), reader=request.user, now=timezone.now())
    return awards_file(view, request.user)
