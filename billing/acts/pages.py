from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext as _

from billing.acts.documents import compared_lines
from billing.acts.forms import IssueForm
from billing.acts.issuing import Particulars, draft_act, require_same
from billing.acts.jobs import order_act
from billing.acts.models import Act
from billing.acts.selectors import act_for
from billing.acts.steps import require_step
from billing.cases.selectors import case_for
from billing.rules.flow import Step
from core.accounts.roles import Permission
from core.jobs.work import Preparing
from core.web.access import Request, page
from core.web.form_page import Outcome, form_page


def act_at(request: Request, act_id: UUID, step: Step) -> Act:
    """Refuses before showing a form that could only be refused."""
    act = act_for(request.user, act_id)
    require_step(act, step, request.user)
    return act


def _issue_page(request: Request, id: UUID) -> HttpResponse:
    case, user = case_for(request.user, id), request.user
    draft = draft_act(case, actor=user, now=timezone.now())
    issued = draft.issued

    def issue(data: dict[str, Any]) -> Outcome:
        require_same(draft, request.POST.get("seen", ""))
        try:
            act = order_act(draft, Particulars(**data), actor=user)
        except Preparing as preparing:
            return redirect("act", preparing.job.pk)
        if not user.is_operator:
            messages.success(request, _("The act is issued. Sign it and send it to the operator."))
        elif not case.kind.flow.starts_with_operator:
            messages.success(request, _("The act is issued, and the provider is asked to sign it."))
        return act

    return form_page(
        request,
        IssueForm,
        act=issue,
        title=_("Issue a correcting act") if issued.corrects else _("Issue the act"),
        submit=_("Issue the act"),
        back=case,
        template=case.kind.issue_template,
        context={
            "case": case,
            "issued": issued,
            "seen": draft.identity,
            "rows": compared_lines(case, issued),
            "remarks": draft.figures.remarks,
            **case.kind.page_context(case),
        },
        initial=issued.parties["provider"],
        names_signer=not user.is_operator,
        corrects=issued.corrects is not None,
    )


issue_page = page(Permission.ACCOUNT)(_issue_page)
correct_page = page(Permission.SETTLE)(_issue_page)
