from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from auctions.details.selectors import find_auction
from auctions.revisions import forms, services
from auctions.revisions.models import Revision
from core.accounts.roles import Permission
from core.audit.selectors import timeline
from core.rules.refusals import Refusal
from core.web.access import Request, page
from core.web.form_page import form_page


@page(Permission.RUN_AUCTIONS)
def propose(request: Request, id: UUID) -> HttpResponse:
    auction = find_auction(request.user, id)
    title = _("Correct the results of %s") % auction

    def act(answers: dict[str, Any]) -> Revision | HttpResponse:
        actor, now, is_confirmed = request.user, timezone.now(), "confirmed" in request.POST
        services.require_ground(auction, answers["ground"])
        upload = forms.DocumentForm(request.POST, request.FILES) if is_confirmed else forms.DocumentForm()
        if upload.is_valid():
            revision = services.propose_revision(
                auction=auction, proposal=request.POST.get("proposal", ""), ground=answers["ground"],
                actor=actor, now=now, **upload.cleaned_data,
            )  # fmt: skip
            messages.success(request, _("The correction is proposed. Another officer must confirm it."))
            return revision
        form = forms.RevisionForm(request.POST, request.FILES, auction=auction)
        form.full_clean()
        asked = form.changes()
        preview = services.preview_revision(
            auction=auction, changes=asked, reason=answers["reason"], actor=actor, now=now
        )
        form.keep_file_as_cells(asked)
        context = {"title": title, "form": form, "upload": upload, "mends": asked.mend, **preview._asdict()}
        return render(
            request, "auctions/revisions/preview.html", context, status=400 if is_confirmed else 200
        )

    return form_page(
        request, forms.RevisionForm, act=act, title=title, submit=_("Preview the difference"), auction=auction,
        intro=_("For a correction that answers no open appeal. You attach the ground's document on the next page, and another officer confirms it."),
        back=reverse("auction-appeals", args=[id]),
    )  # fmt: skip


@page(Permission.SEE_ALL)
def revision_page(request: Request, id: UUID) -> HttpResponse:
    revision = get_object_or_404(Revision, pk=id)
    context: dict[str, Any] = {"revision": revision, "timeline": timeline(revision)}
    if not revision.decided_at and request.user.can(Permission.RUN_AUCTIONS):
        try:
            preview = services.review_revision(revision=revision, actor=request.user, now=timezone.now())
        except Refusal as refusal:
            context["refusal"] = refusal
        else:
            mends = services.proposal_of(revision).rulings.corrections
            mended = {
                change.unit: mends[change.unit] for change in preview.rulings if change.action == "mended"
            }
            context |= {"mends": mended, **preview._asdict()}
    return render(request, "auctions/revisions/revision.html", context)


@page(Permission.RUN_AUCTIONS)
def confirm(request: Request, id: UUID) -> HttpResponse:
    revision = get_object_or_404(Revision, pk=id)

    def act(_answers: object) -> Revision:
        services.confirm_revision(revision=revision, actor=request.user, now=timezone.now())
        return revision

    return form_page(
        request, act=act, title=_("Correct the results of %s") % revision, submit=_("Publish the corrected results"),
        intro=_("This publishes a new version of the results, and starts a new appeal period."),
        done=_("The corrected results are published."), back=revision,
    )  # fmt: skip


@page(Permission.RUN_AUCTIONS)
def decline(request: Request, id: UUID) -> HttpResponse:
    revision = get_object_or_404(Revision, pk=id)

    def act(answers: dict[str, Any]) -> Revision:
        services.decline_revision(revision=revision, actor=request.user, now=timezone.now(), **answers)
        return revision

    title = _("Decline the correction")
    return form_page(
        request, forms.ObjectionForm, act=act, title=title, submit=title, back=revision, intro=str(revision),
        done=_("The correction is declined, and the results stay as they are."),
    )  # fmt: skip
