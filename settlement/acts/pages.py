from typing import Any
from uuid import UUID

from django.contrib import messages
from django.forms import Form
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from core.accounts.roles import Permission
from core.audit.selectors import timeline
from core.deadlines import services as deadlines
from core.jobs.work import Preparing
from core.rules.refusals import Refusal
from core.web.access import Request, page
from core.web.form_page import Outcome, form_page
from settlement import events
from settlement.acts import forms, services
from settlement.acts.documents import compared_lines
from settlement.acts.issuing import draft_act, require_issuer
from settlement.acts.jobs import order_act, ordered_act, ordered_for
from settlement.acts.lost_signatures import side_of
from settlement.acts.models import Act
from settlement.acts.steps import open_steps, require_step
from settlement.decades.selectors import act_for, pending_auctions, settlement_for
from settlement.forms import service_page
from settlement.fuel.checks import changes_after_evidence
from settlement.payments.account import Account
from settlement.rules.act_flow import IN_REVIEW, State, Step
from settlement.signatures.forms import SignerForm
from settlement.signatures.pages import signing_page
from settlement.signatures.selectors import signatures


def act_at(request: Request, act_id: UUID, step: Step) -> Act:
    """Refuses before showing a form that could only be refused."""
    act = act_for(request.user, act_id)
    require_step(act, step, request.user)
    return act


def _issue_page(request: Request, id: UUID) -> HttpResponse:
    settlement, now, is_operator = settlement_for(request.user, id), timezone.now(), request.user.is_operator
    require_issuer(settlement, request.user)
    draft = draft_act(settlement, now=now)
    issued = draft.issued

    def issue(data: dict[str, Any]) -> Outcome:
        seen = request.POST.get("seen", "")
        try:
            act = order_act(settlement=settlement, actor=request.user, now=now, seen=seen, **data)
        except Preparing as preparing:
            return redirect("act", preparing.job.pk)
        if is_operator:
            messages.success(request, _("The act is issued, and the provider is asked to sign it."))
        else:
            messages.success(request, _("The act is issued. Sign it and send it to the operator."))
        return act

    return form_page(
        request,
        Form if is_operator else SignerForm,
        act=issue,
        title=_("Issue a correcting act") if issued.corrects else _("Issue the act"),
        submit=_("Issue the act"),
        back=settlement,
        template="settlement/issue.html",
        context={
            "settlement": settlement,
            "issued": issued,
            "seen": draft.identity,
            "rows": compared_lines(issued),
            "pending_auctions": pending_auctions(settlement),
            "remarks": draft.inputs.remarks,
        },
        initial=issued.parties["provider"],
    )


issue_page = page(Permission.ACCOUNT)(_issue_page)
correct_page = page(Permission.SETTLE)(_issue_page)


@page(Permission.SEE_CASES)
def act_page(request: Request, id: UUID) -> HttpResponse:
    try:
        act, now = ordered_act(request.user, id), timezone.now()
    except Refusal as refusal:  # The worker issued no act, and the decade's page is where to try again.
        messages.error(request, refusal.headline)
        return redirect(ordered_for(id))
    account = Account.load(act.settlement, now)
    to_send = deadlines.running(act.settlement, events.SEND_ACT, events.SEND_NEW_ACT)
    context = {
        "act": act,
        "issued": act.issued,
        "settlement": act.settlement,
        "rows": compared_lines(act.issued),
        "steps": open_steps(act, request.user, billable=account.billable(act).gross),
        "obstacles": services.signing_obstacles(act) if act.state in IN_REVIEW else [],
        "staleness": services.staleness(act),
        "may_sign_again": services.may_sign_again(act, request.user),
        "evidence_notes": changes_after_evidence(act.settlement) if act.is_open else [],
        "debt": next((debt for debt in account.debts if debt.act == act), None),
        "account": account,
        "signatures": signatures().filter(document=act.issued.pdf),
        "metering_signatures": signatures().filter(document__in=services.metering_documents(act)),
        "requests": act.requests.select_related("deadline").prefetch_related("files"),
        "deadlines": to_send if act.state == State.ISSUED else deadlines.running(act),
        "timeline": timeline(act),
        "now": now,
    }
    return render(request, "settlement/act.html", context)


@page(Permission.ACCOUNT)
def submit_page(request: Request, id: UUID) -> HttpResponse:
    act = act_at(request, id, Step.SUBMIT)
    return signing_page(
        request,
        lambda proof: services.submit_act(act=act, proof=proof, actor=request.user, now=timezone.now()),
        document=act.issued.pdf,
        party=act.issued.parties["provider"],
        title=_("Sign and send the act"),
        back=act,
    )


@page(Permission.SETTLE)
def sign_page(request: Request, id: UUID) -> HttpResponse:
    act = act_at(request, id, Step.SIGN)
    return signing_page(
        request,
        lambda proof: services.sign_act(act=act, proof=proof, actor=request.user, now=timezone.now()),
        document=act.issued.pdf,
        party=act.issued.parties["operator"],
        title=_("Sign the act"),
        back=act,
    )


@page(Permission.SEE_CASES)
def sign_again_page(request: Request, id: UUID) -> HttpResponse:
    act = act_for(request.user, id)
    services.require_lost_signature(act, request.user)
    return signing_page(
        request,
        lambda proof: services.sign_again(act=act, proof=proof, actor=request.user, now=timezone.now()),
        document=act.issued.pdf,
        party=act.issued.parties[side_of(is_operator=request.user.is_operator)],
        title=_("Sign the act again"),
        back=act,
    )


@page(Permission.ACCOUNT)
def withdraw_page(request: Request, id: UUID) -> HttpResponse:
    act, title = act_at(request, id, Step.WITHDRAW), _("Withdraw the act")
    intro = _("It stays on record and can't be signed. You can then issue another.")
    options = {"title": title, "intro": intro, "submit": title, "done": _("The act is withdrawn.")}
    return service_page(
        request, forms.WithdrawalForm, services.withdraw_act, {"act": act}, back=act, **options
    )


@page(Permission.SETTLE)
def ask_page(request: Request, id: UUID) -> HttpResponse:
    act = act_at(request, id, Step.ASK)
    intro = _("The provider has 3 working days to answer. Your own term runs on meanwhile.")
    options = {"title": _("Ask for information"), "intro": intro, "submit": _("Send")}
    options["done"] = _("The provider has been asked.")
    return service_page(
        request, forms.QuestionForm, services.ask_for_information, {"act": act}, back=act, **options
    )


@page(Permission.ACCOUNT)
def answer_page(request: Request, id: UUID) -> HttpResponse:
    act = act_at(request, id, Step.ANSWER)
    question = _("The operator asks: %s") % act.requests.get(answered_at=None).question
    options = {"title": _("Answer the request about the act"), "intro": question, "submit": _("Send")}
    options["done"] = _("Your answer has been sent to the operator.")
    return service_page(
        request, forms.AnswerForm, services.give_information, {"act": act}, back=act, **options
    )


@page(Permission.SETTLE)
def refuse_page(request: Request, id: UUID) -> HttpResponse:
    act, title = act_at(request, id, Step.REFUSE), _("Refuse the act")
    options = {"title": title, "intro": str(act), "submit": title, "check_first": True}
    options["done"] = _("The act is refused, and the provider has your list of defects.")
    return service_page(request, forms.RefusalForm, services.refuse_act, {"act": act}, back=act, **options)
