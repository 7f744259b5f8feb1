"""The results as files. A version never changes, so each file is made once and kept."""

import threading
from collections.abc import Callable, Iterator
from datetime import date

from django.http import FileResponse
from django.utils import translation

from auctions.results.view import ResultView
from auctions.rules.outcome import Outcome
from auctions.rules.tables import results_csv, results_xlsx
from core.files.models import StoredFile
from core.files.services import store_document
from core.files.views import download_stored

_making = threading.Lock()


def _rows(outcome: Outcome) -> Iterator[tuple[str, str, date, int, int, int, int]]:
    for bidder, day, hour, price, volume_mw, accepted_mw in outcome.rows():
        yield bidder.provider, bidder.unit, day, hour, price, volume_mw, accepted_mw


WRITERS: dict[str, Callable[[Outcome], bytes]] = {
    "csv": lambda outcome: results_csv(_rows(outcome)),
    "xlsx": lambda outcome: results_xlsx(_rows(outcome), outcome.hours),
}


def results_file(view: ResultView, extension: str) -> FileResponse:
    outcome = view.outcome
    name = f"rezerv-{view.auction.number}-v{view.result.version}-results-{translation.get_language()}.{extension}"
    made = StoredFile.objects.filter(name=name, created_by=None)
    if (file := made.first()) is None:
        with _making:
            file = made.first() or store_document(WRITERS[extension](outcome), name=name, now=view.now)
    return download_stored(file)
