from uuid import UUID

from django.http import HttpResponse
from django.utils import timezone
from django.utils.translation import gettext as _

from balancing.parties.forms import ReasonForm
from balancing.reports.selectors import report_for
from balancing.rounds.services import replace_decade_report
from core.accounts.roles import Permission
from core.web.access import Request, page
from core.web.form_page import form_page


@page(Permission.SETTLE)
def replace_page(request: Request, id: UUID) -> HttpResponse:
    report, title = report_for(request.user, id), _("Replace the report")
    return form_page(
        request,
        ReasonForm,
        act=lambda data: replace_decade_report(report=report, **data, actor=request.user, now=timezone.now()),
        title=title,
        submit=title,
        back=report,
        intro=_("A new decade report is made from the inputs in force, and takes this one's place."),
    )
