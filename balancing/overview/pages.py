"""A party's pages: what it must pay, by when, and why."""

from uuid import UUID

from django import forms
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from balancing.corrections.models import Correction
from balancing.escrow.positions import load_escrows
from balancing.overview import selectors
from balancing.parties.models import Market, Side
from balancing.parties.selectors import parties_for, party_for
from balancing.reports.arithmetic import settle
from balancing.reports.documents import notes_on, picture_of
from balancing.reports.hours import member_parts, rows_of
from balancing.reports.selectors import replacement_of, report_for, report_heads, reports_for
from balancing.rules.explanation import balance_formulas
from balancing.rules.terms import last_day
from balancing.standing import events as standing
from billing.payments.account import Account
from core.accounts.roles import Permission
from core.audit.selectors import timeline
from core.deadlines import services as deadlines
from core.rules.trading_time import LAST_DATE
from core.web.access import Request, page
from core.web.forms import DayField
from core.web.paging import paginate

LATEST = 10


class PartyFilter(forms.Form):
    text = forms.CharField(label=_("Name or code"), required=False, max_length=100)
    role = forms.ChoiceField(label=_("Role"), choices=[("", _("All")), *Side.choices], required=False)
    debt = forms.ChoiceField(
        label=_("Debt"),
        choices=[("", _("All")), ("current", _("Current debt")), ("overdue", _("Overdue debt"))],
        required=False,
    )
    day = DayField(label=_("As of"), required=False)


class AsOfForm(forms.Form):
    day = DayField(label=_("As of"), required=False)


@page(Permission.SEE_CASES)
def list_page(request: Request) -> HttpResponse:
    form = PartyFilter(request.GET)
    chosen = dict(form.cleaned_data) if form.is_valid() else {}
    day, debt = chosen.pop("day", None), chosen.pop("debt", "")
    found = parties_for(request.user, **chosen)
    if debt:
        escrows = load_escrows(list(found.values_list("pk", flat=True)), now=timezone.now(), day=day)
        found = found.filter(pk__in=[id for id, escrow in escrows.items() if getattr(escrow, debt)])
    parties = paginate(request, found)
    context = {
        "filters": form,
        "page": parties,
        "rows": selectors.standings(list(parties), now=timezone.now(), day=day),
        "now": timezone.now(),
    }
    return render(request, "balancing/parties.html", context, status=400 if form.errors else 200)


@page(Permission.SEE_CASES)
def party_page(request: Request, id: UUID) -> HttpResponse:
    user, form, now = request.user, AsOfForm(request.GET), timezone.now()
    party, day = party_for(user, id), form.cleaned_data["day"] if form.is_valid() else None
    [row] = selectors.standings([party], now=now, day=day)
    reports = report_heads().in_bulk([each.demand.id for each in row.escrow.parts])
    terms = [
        each
        for each in deadlines.running(party)
        if each.term.permission and (user.is_operator or each.company_id)
    ]
    entries = party.movements.filter(date__lte=day or LAST_DATE)
    context = {
        "party": party,
        "tab": "escrow",
        "filters": form,
        "is_past": row.escrow.at < now,
        "row": row,
        "escrow": row.escrow,
        "parts": [(each, reports[each.demand.id]) for each in row.escrow.parts],
        "market": Market.load(),
        "reports": reports_for(user, party=party.pk)[:LATEST],
        "transfers": party.transfers.select_related("bill").reverse()[:LATEST],
        "refund": party.refunds.filter(ended_at=None).first(),
        "page": paginate(request, entries.order_by("-date", "-booking__created_at", "-position"), size=20),
        "deadlines": terms,
        "may_claim": any(each.term is standing.USE_GUARANTEE for each in terms),
        "timeline": [
            each for each in timeline(party) if user.is_operator or each.event != standing.PUT_OFF.code
        ][-LATEST:],
        "now": now,
    }
    return render(request, "balancing/party.html", context, status=400 if form.errors else 200)


@page(Permission.SEE_CASES)
def group_page(request: Request, id: UUID) -> HttpResponse:
    party = party_for(request.user, id)
    memberships = paginate(
        request, party.memberships.select_related("member").order_by("member__code", "first_date")
    )
    points = selectors.points_of(party).filter(member__in=[each.member_id for each in memberships])
    context = {
        "party": party,
        "tab": "group",
        "page": memberships,
        "points": points,
        "units": party.units.select_related("member").order_by("code"),
    }
    return render(request, "balancing/group.html", context)


@page(Permission.SEE_CASES)
def report_page(request: Request, id: UUID) -> HttpResponse:
    report, now = report_for(request.user, id), timezone.now()
    settled, case = settle(report), report.bill.case if report.bill and report.kind.has_act else None
    parts = (
        load_escrows([report.party_id], now=now)[report.party_id].parts_of(report.bill_id)
        if report.bill_id
        else []
    )
    unfunded = [
        each
        for each in parts
        if each.unfunded and (report.kind.has_act or each.demand.first_date == report.first_date)
    ]
    context = {
        "report": report,
        "party": report.party,
        "replacement": replacement_of(report),
        "unfunded": unfunded,
        "covered": report.required - sum(each.unfunded for each in unfunded),
        "picture": picture_of(report, rows_of(settled), with_links=True),
        "page": paginate(request, sorted(member_parts(report, settled), key=lambda each: each.worth)),
        "formulas": balance_formulas(settled.statement, settled.balance),
        "notes": notes_on(report, settled),
        "account": Account.load(case, now) if case else None,
        "transfers": report.bill.transfers.all() if report.bill and case else [],
        "transfer_day": last_day(report.bill.transfer_deadline.due_at)
        if report.bill and case and report.bill.transfer_deadline
        else None,
        "correction": Correction.objects.filter(
            first_date=report.first_date, role=report.party.role, serial=report.serial
        ).first()
        if report.previous
        else None,
        "now": now,
    }
    return render(request, "balancing/report.html", context)
