"""A PDF is made when it is first asked for, from records that no longer change, and then kept for good."""

from collections.abc import Callable
from datetime import datetime
from typing import NamedTuple
from uuid import UUID

from django.utils import translation

from auctions.appeals.models import Appeal
from auctions.details.models import DetailsVersion
from auctions.documents import contents
from auctions.paper.models import Opening
from auctions.results.view import ResultView
from core.files.models import StoredFile
from core.files.services import issue_once, issued_documents
from core.installation.models import OperatorProfile
from core.pdf import render_pdf


class Pdf(NamedTuple):
    name: str
    """An issued one is found by it, so it must never change."""
    template: str
    context: Callable[[], contents.Context]
    company_id: UUID | None = None

    @property
    def is_issued(self) -> bool:
        return issued_documents(self.name, company_id=self.company_id).exists()

    def issue(self, *, now: datetime) -> StoredFile:
        """The caller checks who may read it."""
        return issue_once(self.name, self._render, now=now, company_id=self.company_id)

    def _render(self) -> bytes:
        with translation.override("uk"):
            context = {"operator": OperatorProfile.load(), **self.context()}
            return render_pdf(f"auctions/documents/{self.template}", context)


def announcement(details: DetailsVersion) -> Pdf:
    name = f"rezerv-{details.auction.number}-announcement-v{details.number}.pdf"
    return Pdf(name, "announcement.html", lambda: contents.announcement(details))


def opening_protocol(opening: Opening) -> Pdf:
    name = f"rezerv-{opening.auction.number}-opening.pdf"
    return Pdf(name, "opening.html", lambda: contents.opening_protocol(opening))


def results_protocol(view: ResultView) -> Pdf:
    name = f"rezerv-{view.auction.number}-results-v{view.result.version}.pdf"
    return Pdf(name, "results.html", lambda: contents.results_protocol(view))


def appeal_answer(appeal: Appeal) -> Pdf:
    name = f"rezerv-{appeal.number.replace('/', '-appeal-')}-answer.pdf"
    return Pdf(name, "answer.html", lambda: contents.appeal_answer(appeal), appeal.provider_id)
