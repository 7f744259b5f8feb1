from uuid import UUID

from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from billing.acts.documents import compared_lines
from billing.acts.jobs import ordered_act, ordered_for
from billing.acts.models import Act
from billing.acts.steps import open_steps
from billing.payments.account import Account
from billing.rules.flow import IN_REVIEW
from billing.signatures.selectors import signatures
from billing.signing import services
from billing.signing.obstacles import signing_obstacles, staleness
from core.accounts.roles import Permission
from core.audit.selectors import timeline
from core.deadlines import services as deadlines
from core.deadlines.models import Deadline
from core.rules.refusals import Refusal
from core.web.access import Request, page


@page(Permission.SEE_CASES)
def act_page(request: Request, id: UUID) -> HttpResponse:
    try:
        act, now = ordered_act(request.user, id), timezone.now()
    except Refusal as refusal:  # The worker issued no act, and the case's page is where to try again.
        messages.error(request, refusal.headline)
        return redirect(ordered_for(id))
    account = Account.load(act.case, now)
    kind, invoice = act.case.kind, act.invoice
    context = {
        "act": act,
        "issued": act.issued,
        "case": act.case,
        "rows": compared_lines(act.case, act.issued),
        "steps": open_steps(act, request.user, billable=account.billable(act).gross),
        "obstacles": signing_obstacles(act)
        if act.state in IN_REVIEW and not kind.flow.starts_with_operator
        else [],
        "staleness": staleness(act),
        "may_sign_again": services.may_sign_again(act, request.user),
        "debt": next((debt for debt in account.debts if debt.act == act), None),
        "account": account,
        "signatures": signatures().filter(document=act.issued.pdf),
        "input_signatures": signatures().filter(document__in=kind.signed_inputs(act)),
        "invoice_signatures": signatures().filter(document=invoice.pdf_id) if invoice else [],
        "requests": act.requests.select_related("deadline").prefetch_related("files"),
        "deadlines": _running_terms(act),
        "timeline": timeline(act),
        "now": now,
    }
    return render(request, kind.act_template, context | kind.page_context(act.case))


def _running_terms(act: Act) -> QuerySet[Deadline]:
    """An open act waits on terms of its case too."""
    case, own = act.case, deadlines.running(act)
    terms = case.kind.terms
    return own | deadlines.running(case, terms.act, terms.new_act, terms.review) if act.is_open else own
