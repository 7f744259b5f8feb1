from typing import Any
from uuid import UUID

from django import forms
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from billing.payments.account import accounts_of
from core.accounts.roles import ANYONE, Permission
from core.audit.selectors import timeline
from core.db.search import containing
from core.deadlines import services as deadlines
from core.rules.amounts import mwh_text
from core.web.access import Request, page
from core.web.forms import DayField
from core.web.paging import paginate
from core.web.public_pages import shared_by_visitors, tagged
from curtailment.claims.adjusting import missed_new_claim
from curtailment.claims.disclosing import is_in_dispute
from curtailment.log.selectors import Stage, at_stage, command_for, commands_for
from curtailment.months.selectors import month_for, month_of, months_for, waiting_claims
from curtailment.overview import selectors
from curtailment.rules.chart import chart_of
from curtailment.rules.explanation import line_formulas, method_notes
from curtailment.units.models import Technology

MOST_FAULTS_SHOWN = 10


class CommandFilter(forms.Form):
    day = DayField(label=gettext_lazy("Date"), required=False)
    unit = forms.CharField(label=gettext_lazy("Unit's code"), required=False)
    stage = forms.ChoiceField(
        label=gettext_lazy("Stage"), choices=[("", "—"), *Stage.choices], required=False
    )


class MonthFilter(forms.Form):
    text = forms.CharField(label=gettext_lazy("Green producer"), required=False)


@shared_by_visitors
@page(ANYONE)
def summary_page(request: Request) -> HttpResponse:
    rows = selectors.curtailed_by_month()
    totals = {
        "energy": sum(row.energy for row in rows),
        "compensation": sum(row.compensation for row in rows),
    }
    context = {"rows": rows, "spec": _by_technology(rows), **totals}
    return tagged(render(request, "curtailment/summary.html", context))


def _by_technology(rows: list[selectors.Curtailed]) -> dict[str, Any]:
    months, energy = sorted({row.month for row in rows})[-24:], {row[:2]: row.energy for row in rows}
    series = [
        {
            "label": str(each.label),
            "kind": "bar",
            "colour": colour,
            "values": [mwh_text(energy.get((month, each), 0)) for month in months],
        }
        for each, colour in ((Technology.SOLAR, "yellow"), (Technology.WIND, "blue"))
    ]
    return {
        "labels": [f"{month:%m.%Y}" for month in months],
        "y": _("MWh"),
        "stacked": True,
        "series": series,
    }


@page(Permission.SEE_CASES)
def commands_page(request: Request) -> HttpResponse:
    form, now = CommandFilter(request.GET), timezone.now()
    asked = dict(form.cleaned_data) if form.is_valid() else {}
    stage = at_stage(asked.pop("stage", ""), now)
    commands = commands_for(request.user, **asked).filter(stage)
    context = {"form": form, "page": paginate(request, commands, size=100), "now": now}
    return render(request, "curtailment/commands.html", context, status=400 if form.errors else 200)


@page(Permission.SEE_CASES)
def command_page(request: Request, id: UUID) -> HttpResponse:
    command = command_for(request.user, id)
    context: dict[str, Any] = {
        "command": command,
        "month": month_of(command),
        "proposal": (proposal := selectors.proposal_for(command)),
        "entries": command.entries.select_related("created_by"),
        "notes": method_notes(),
        "now": timezone.now(),
    }
    if proposal and proposal.line:
        context |= {
            "spec": chart_of(proposal.line, proposal.estimate),
            "formulas": list(line_formulas(proposal.line)),
        }
    return render(request, "curtailment/command.html", context)


@page(Permission.SEE_CASES)
def months_page(request: Request) -> HttpResponse:
    form = MonthFilter(request.GET)
    text = form.cleaned_data["text"] if form.is_valid() else ""
    found = months_for(request.user).filter(containing(text, "provider__name"))
    months = paginate(request, found.prefetch_related("claims"))
    rows = [
        (month, next(iter(list(month.claims.all())[-1:]), None), accounts)
        for month, *accounts in accounts_of(list(months), now=timezone.now())
    ]
    context = {
        "form": form,
        "text": text,
        "page": months,
        "rows": rows,
        "waiting": waiting_claims().count() if request.user.is_operator else 0,
        "unclaimed": selectors.awaiting_new_claims(months),
    }
    return render(request, "curtailment/months.html", context)


@page(Permission.SEE_CASES)
def month_page(request: Request, id: UUID) -> HttpResponse:
    month, now = month_for(request.user, id), timezone.now()
    full = selectors.month_in_full(month, now=now)
    faults, acts = full.faults, [*full.compensation.account.acts, *full.penalty.account.acts]
    far = [each for each in full.proposed if each.is_far]
    terms = [term for subject in (*month.cases, *acts) for term in deadlines.running(subject)]
    context = {
        "month": month,
        "full": full,
        "sums": full.sums,
        "sides": [full.compensation, full.penalty],
        "page": paginate(request, far if "far" in request.GET else full.proposed, size=100),
        "far_count": len(far),
        "failed": selectors.failed_commands(month),
        "may_settle_unclaimed": missed_new_claim(full.inputs, now=now),
        "faults": faults[:MOST_FAULTS_SHOWN],
        "more_faults": len(faults[MOST_FAULTS_SHOWN:]),
        "may_claim": full.proposed and now >= full.inputs.ends_at and not (faults or full.inputs.waiting),
        "is_in_dispute": is_in_dispute(month),
        "notes": method_notes(),
        "deadlines": sorted(terms, key=lambda term: term.due_at),
        "timeline": timeline(*month.cases),
        "now": now,
    }
    return render(request, "curtailment/month.html", context)
