from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from auctions.appeals import forms, selectors, services, upholding
from auctions.appeals.models import Appeal, Stage
from auctions.appeals.named_steps import NamedSteps
from auctions.appeals.proposals import latest_result
from auctions.details.selectors import find_auction
from auctions.web.frame import render_tab
from core.accounts.roles import ANYONE, Permission
from core.audit.selectors import timeline
from core.rules import formats
from core.web.access import Request, page
from core.web.form_page import form_page
from core.web.paging import paginate

HOURS_ON_A_PAGE = 25
STEP_TEMPLATE = "auctions/appeals/step.html"


@page(Permission.SEE_CASES)
def appeal_list(request: Request) -> HttpResponse:
    appeals, now = selectors.appeals_of(request.user), timezone.now()
    only_open = request.GET.get("show") == "open"
    shown = paginate(request, appeals.filter(selectors.is_open(now)) if only_open else appeals)
    context = {
        "page": shown,
        "rows": selectors.listed(shown, reader=request.user, now=now),
        "only_open": only_open,
    }
    return render(request, "auctions/appeals/list.html", context)


@page(ANYONE)
def auction_appeals(request: Request, id: UUID) -> HttpResponse:
    auction, now = find_auction(request.user, id), timezone.now()
    shown = paginate(request, selectors.all_appeals().filter(auction=auction))
    context = {
        "page": shown,
        "rows": selectors.listed(shown, reader=request.user, now=now),
        "agreed": selectors.agreed_by_silence(auction, now=now),
    }
    return render_tab(request, auction, "auctions/appeals/tab.html", context, tab="appeals")


@page(ANYONE)
def changes(request: Request, id: UUID, version: int) -> HttpResponse:
    auction = find_auction(request.user, id)
    view, difference = selectors.published_change(auction, version, reader=request.user, now=timezone.now())
    context = {
        "result": view.result,
        "difference": difference,
        "rulings": difference.rulings,
        "forfeits": view.forfeits,
        "unreached": view.unreached,
    }
    return render_tab(request, auction, "auctions/appeals/changes.html", context, tab="results")


@page(Permission.SEE_CASES)
def appeal_page(request: Request, id: UUID) -> HttpResponse:
    appeal = selectors.find_appeal(request.user, id)
    [row] = selectors.listed([appeal], reader=request.user, now=timezone.now())
    files = appeal.attachments.order_by("created_at", "name")
    context = {"appeal": appeal, "row": row, "files": files, "timeline": timeline(appeal)}
    if appeal.units or appeal.hours:
        named = NamedSteps(appeal, reader=request.user, now=timezone.now())
        shown = paginate(request, named.hours, size=HOURS_ON_A_PAGE)
        context |= {"named": named, "view": named.view, "page": shown, "hours": named.explained(shown)}
    return render(request, "auctions/appeals/appeal.html", context)


@page(Permission.TRADE)
def new_appeal(request: Request, id: UUID) -> HttpResponse:
    auction = find_auction(request.user, id)
    if request.method != "POST":
        services.appealable_result(auction, now=timezone.now())

    def act(answers: dict[str, Any]) -> Appeal:
        return services.file_appeal(auction=auction, actor=request.user, now=timezone.now(), **answers)

    intro = _("File it by %s. Everyone will see that your company has appealed, but not on what grounds.")
    return form_page(
        request, forms.AppealForm, act=act, title=_("Appeal the results of %s") % auction, submit=_("File the appeal"),
        intro=intro % formats.due(auction.appeal_due_at) if auction.appeal_due_at else "",
        done=_("The appeal is filed."), back=reverse("auction-appeals", args=[id]), check_first=True,
        auction=auction, reader=request.user,
    )  # fmt: skip


@page(Permission.RUN_AUCTIONS)
def record_appeal(request: Request, id: UUID) -> HttpResponse:
    auction = find_auction(request.user, id)
    latest_result(auction)

    def act(answers: dict[str, Any]) -> Appeal:
        return services.record_appeal(auction=auction, actor=request.user, now=timezone.now(), **answers)

    return form_page(
        request, forms.RecordedAppealForm, act=act, title=_("Record an appeal against %s") % auction, submit=_("Record the appeal"),
        intro=_("For one that came within the appeal period by letter, mail or hand. The term for the answer runs from the day on which it came."),
        done=_("The appeal is recorded."), back=reverse("auction-appeals", args=[id]), auction=auction, reader=request.user,
    )  # fmt: skip


@page(Permission.RUN_AUCTIONS)
def answer(request: Request, id: UUID) -> HttpResponse:
    appeal = _unanswered(request, id)

    def act(answers: dict[str, Any]) -> Appeal:
        services.answer_appeal(appeal=appeal, actor=request.user, now=timezone.now(), **answers)
        return appeal

    is_corrected = services.later_result(appeal) is not None
    title = _("Answer appeal № %s") if is_corrected else _("Reject appeal № %s")
    return form_page(
        request, forms.AnswerForm, act=act, title=title % appeal.number, submit=_("Send the answer"), back=appeal,
        intro=_("The results stay as they are. An answer can't be changed once it is sent."),
        done=_("The answer is sent."), template=STEP_TEMPLATE, context={"appeal": appeal}, check_first=True,
        is_corrected=is_corrected,
    )  # fmt: skip


@page(Permission.RUN_AUCTIONS)
def uphold(request: Request, id: UUID) -> HttpResponse:
    appeal = _unanswered(request, id)
    title = _("Uphold appeal № %s") % appeal.number

    def act(answers: dict[str, Any]) -> Appeal | HttpResponse:
        actor, now = request.user, timezone.now()
        if "confirmed" in request.POST:
            upholding.uphold_appeal(
                appeal=appeal, proposal=request.POST.get("proposal", ""), actor=actor, now=now
            )
            messages.success(request, _("The corrected results are published, and the answer is sent."))
            return appeal
        form = forms.CorrectionForm(request.POST, request.FILES, auction=appeal.auction)
        form.full_clean()
        asked = form.changes()
        preview = upholding.preview_correction(
            appeal=appeal,
            changes=asked,
            reason=answers["reason"],
            answer=answers["answer"],
            actor=actor,
            now=now,
        )
        form.keep_file_as_cells(asked)
        context = {"appeal": appeal, "title": title, "form": form, "mends": asked.mend, **preview._asdict()}
        return render(request, "auctions/appeals/preview.html", context)

    return form_page(
        request, forms.CorrectionForm, act=act, title=title, submit=_("Preview the difference"), back=appeal,
        intro=_("The auction is cleared again with these changes and all earlier ones. Nothing is published until you confirm."),
        template=STEP_TEMPLATE, context={"appeal": appeal}, auction=appeal.auction,
    )  # fmt: skip


@page(Permission.TRADE)
def end(request: Request, id: UUID, ending: Stage) -> HttpResponse:
    appeal = selectors.find_appeal(request.user, id)
    if request.method != "POST":
        services.require_endable(appeal, now=timezone.now())

    def act(answers: dict[str, Any]) -> Appeal:
        services.end_appeal(appeal=appeal, ending=ending, actor=request.user, now=timezone.now(), **answers)
        return appeal

    if is_dispute := ending == Stage.DISPUTED:
        title, submit = _("Dispute the answer to appeal № %s"), _("Start a dispute")
        intro = _(
            "This tells the operator that you disagree. The dispute itself is settled under the law, outside this platform."
        )
    else:
        title, submit = _("Close appeal № %s"), _("Close the appeal")
        intro = _("Your company agrees with the answer. This can't be undone.")
    return form_page(
        request, forms.LetterForm, act=act, title=title % appeal.number, submit=submit, intro=intro, back=appeal,
        done=_("The operator has received your letter."), template=STEP_TEMPLATE,
        context={"appeal": appeal}, check_first=is_dispute, needs_letter=is_dispute,
    )  # fmt: skip


def _unanswered(request: Request, appeal_id: UUID) -> Appeal:
    """A form that is posted too late keeps its input, so then the refusal is left to the service."""
    appeal = selectors.find_appeal(request.user, appeal_id)
    if request.method != "POST":
        services.require_unanswered(appeal)
    return appeal
