"""Making the application and the declaration for the applicant to sign, and knowing them when they come back."""

from datetime import datetime
from typing import NamedTuple

from django.core.files import File
from django.db.models import QuerySet
from django.http import Http404
from django.utils.translation import gettext as _

from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.files.models import StoredFile
from core.files.services import issue_once
from core.installation.models import OperatorProfile
from core.pdf import render_pdf
from core.rules.refusals import Fault, OutOfOrder
from providers.applications.models import WITH_APPLICANT, Application, Stage
from providers.applications.stages import check_stage
from providers.rules import papers
from providers.rules.dossier import DocumentKind, Dossier

MOST_PAPERS_COMPARED = 20


class Paper(NamedTuple):
    kind: DocumentKind
    code: str
    still_to_type: list[Fault]

    @property
    def title(self) -> str:
        return (
            _("Application to join")
            if self.kind == DocumentKind.APPLICATION
            else _("Declaration of conformity")
        )


class Origin(NamedTuple):
    data_code: str = ""
    is_generated: bool = False


def papers_for(application: Application, dossier: Dossier) -> list[Paper]:
    proven = application.proven
    return [
        Paper(kind, papers.data_code(kind, dossier, proven), list(papers.still_to_type(kind, dossier)))
        for kind in papers.papers_of(dossier, proven)
    ]


def issue_paper(*, application: Application, actor: User, kind: str, now: datetime) -> StoredFile:
    """The PDF of the draft as it stands. The same data gives the same file."""
    require(actor, Permission.APPLY, company_id=application.provider_id)
    check_stage(application, WITH_APPLICANT, now=now)
    draft = application.draft
    paper = next((each for each in papers_for(application, draft) if each.kind == kind), None)
    if paper is None:
        raise Http404
    if paper.still_to_type:
        message = _("This document is made from the application's data, and some is still missing.")
        raise OutOfOrder("incomplete", message, faults=paper.still_to_type)

    def render() -> bytes:
        context = papers.contents(kind, draft, application.proven)
        context |= {"code": paper.code, "operator": OperatorProfile.load()}
        return render_pdf(f"providers/papers/{kind}.html", context)

    return issue_once(f"{kind}-{paper.code}.pdf", render, now=now, company_id=application.provider_id)


def origin_of(upload: File, *, kind: str, application: Application) -> Origin:
    """Which of our papers an upload was made from.

    A signed file holds the PDF or its name. A scan holds neither, so it is taken for the paper of the present
    data if that was downloaded, and otherwise for the last that was. With none, it is the applicant's own form.
    """
    if kind not in papers.PAPERS:
        return Origin()
    made = list(_made(kind, application)[:MOST_PAPERS_COMPARED])
    upload.seek(0)
    content = upload.read()
    held = [each for each in made if _bytes_of(each) in content]
    named = [each for each in made if _code(each) in (upload.name or "") or each.name.encode() in content]
    if known := held or named:
        return Origin(_code(known[0]), is_generated=True)
    present = papers.data_code(kind, application.draft, application.proven)
    if present in map(_code, made):
        return Origin(present)
    approved = application.provider.applications.filter(stage=Stage.APPROVED).order_by("number").last()
    recent = [each for each in made if not approved or each.created_at > approved.stage_since]
    return Origin(_code(recent[0])) if recent else Origin()


def _made(kind: str, application: Application) -> QuerySet[StoredFile]:
    issued = StoredFile.objects.filter(company=application.provider_id, created_by=None)
    return issued.filter(name__startswith=f"{kind}-").order_by("-created_at")


def _code(paper: StoredFile) -> str:
    return paper.name.partition("-")[2].removesuffix(".pdf")


def _bytes_of(paper: StoredFile) -> bytes:
    with paper.content.open("rb") as file:
        return file.read()
