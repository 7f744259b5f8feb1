from uuid import UUID

from django.forms import Form
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _

from billing.cases.chasing import chase, is_overdue
from billing.payments.account import Account, with_accounts
from billing.signatures.selectors import signatures
from core.accounts.roles import Permission
from core.audit.selectors import timeline
from core.deadlines.models import Deadline
from core.web.access import Request, page
from core.web.form_page import service_page
from core.web.paging import paginate
from settlement.decades import events
from settlement.decades.filters import SettlementPageFilter
from settlement.decades.selectors import pending_auctions, settlement_for, settlements_for
from settlement.following.old_readings import keep_old_readings
from settlement.following.services import reopen
from settlement.inputs.checklist import checklist
from settlement.inputs.loading import load_inputs
from settlement.overview.forms import ChaseForm, KeepingForm


def filtered_settlements(request: Request) -> SettlementPageFilter:
    chosen = SettlementPageFilter(request.GET, settlements_for(request.user))
    if not request.user.is_operator:
        del chosen.filters["provider"]
    return chosen


@page(Permission.SEE_CASES)
def settlement_list(request: Request) -> HttpResponse:
    chosen, now = filtered_settlements(request), timezone.now()
    rows = paginate(request, with_accounts(chosen.qs), size=50 if request.user.is_operator else 12)
    context = {"filters": chosen.form, "page": rows, "accounts": [Account.of(row, now) for row in rows]}
    return render(request, "settlement/list.html", context)


@page(Permission.SEE_CASES)
def overview(request: Request, id: UUID) -> HttpResponse:
    settlement, now = settlement_for(request.user, id), timezone.now()
    account, inputs = Account.load(settlement, now), load_inputs(settlement)
    wants_act = not account.open_act and bool(settlement.needs_correction if account.signed else inputs.units)
    tasks = checklist(inputs, now=now) if wants_act else []
    subjects = [settlement.pk, *(act.pk for act in account.acts)]
    running = Deadline.objects.filter(subject_id__in=subjects, state=Deadline.State.RUNNING)
    context = {
        "settlement": settlement,
        "account": account,
        "calculation": inputs.calculation,
        "wants_act": wants_act,
        "tasks": tasks,
        "is_ready": not any(task.faults for task in tasks),
        "remarks": inputs.remarks,
        "is_undecided": running.filter(term_code=events.DECIDE_READINGS.code).exists(),
        "is_overdue": is_overdue(settlement, now=now),
        "pending_auctions": pending_auctions(settlement),
        "deadlines": running.order_by("due_at"),
        "timeline": timeline(settlement, *account.acts),
        "now": now,
    }
    return render(request, "settlement/overview.html", context)


@page(Permission.SEE_CASES)
def inputs_page(request: Request, id: UUID) -> HttpResponse:
    settlement, now = settlement_for(request.user, id), timezone.now()
    inputs = load_inputs(settlement)
    metering = inputs.metering
    given = list(signatures().filter(case=settlement, document=metering.document)) if metering else []
    context = {
        "settlement": settlement,
        "account": Account.load(settlement, now),
        "statement": inputs.statement,
        "tasks": [task for task in checklist(inputs, now=now) if task.url],
        "metering": metering,
        "metered": [
            (code, metering.units[code]["source"], len(readings), sum(readings.values()))
            for code, readings in metering.readings.items()
        ]
        if metering
        else [],
        "versions": settlement.metering_versions.select_related("document").defer("units", "stations"),
        "signatures": given,
        "reports": [(code, report) for (code, _fuel), report in sorted(inputs.reports.items())],
        "station_reports": inputs.station_reports.values(),
        "evidence": settlement.evidence.select_related("file"),
    }
    return render(request, "settlement/inputs.html", context)


@page(Permission.SETTLE)
def chase_page(request: Request, id: UUID) -> HttpResponse:
    settlement = settlement_for(request.user, id)
    return service_page(
        request, ChaseForm, chase, {"case": settlement}, title=_("Ask the provider for what is overdue"),
        intro=str(settlement), submit=_("Send"), done=_("The provider has been asked."), back=settlement,
    )  # fmt: skip


@page(Permission.SETTLE)
def reopen_page(request: Request, id: UUID) -> HttpResponse:
    settlement, title = settlement_for(request.user, id), _("Calculate by today's rules and details")
    intro = _(
        "The decade keeps the rules and the VAT status under which its act was signed. This lets go of both, for good. If the figures change, a correcting act is needed."
    )
    return service_page(
        request,
        Form,
        reopen,
        {"settlement": settlement},
        title=title,
        intro=intro,
        submit=title,
        back=settlement,
    )


@page(Permission.SETTLE)
def keep_page(request: Request, id: UUID) -> HttpResponse:
    settlement, title = settlement_for(request.user, id), _("Keep it as it was signed")
    options = {"title": title, "intro": str(settlement), "submit": title}
    return service_page(
        request, KeepingForm, keep_old_readings, {"settlement": settlement}, back=settlement, **options
    )
