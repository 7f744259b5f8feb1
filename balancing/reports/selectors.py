from datetime import date
from uuid import UUID

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from balancing.parties.selectors import parties_for
from balancing.reports.models import Report
from balancing.rules.escrow import ReportKind
from balancing.rules.months import month_of
from billing.cases.models import Case
from core.accounts.models import User

WITH_ACTS = (ReportKind.MONTHLY, ReportKind.CORRECTION)


def report_heads() -> QuerySet[Report]:
    """Without their hours."""
    return Report.objects.defer("figures", "lines", "versions")


def reports_for(
    user: User, *, party: UUID | None = None, text: str = "", kind: str = "", month: date | None = None
) -> QuerySet[Report]:
    rows = report_heads().select_related("deadline", "bill")
    if text or not user.is_operator:
        rows = rows.filter(party__in=parties_for(user, text=text))
    wanted = {"party": party, "kind_code": kind, "first_date__range": month and month_of(month).period}
    rows = rows.filter(**{name: value for name, value in wanted.items() if value})
    return rows.order_by("-issued_at", "-first_date", "name", "kind_code", "-serial", "pk")


def report_for(user: User, report_id: UUID) -> Report:
    rows = reports_for(user).defer(None).select_related("party__provider", "previous", "bill__case")
    return get_object_or_404(rows, pk=report_id)


def report_of(case: Case) -> Report:
    return Report.objects.get(bill__case=case, kind_code__in=WITH_ACTS)


def replacement_of(report: Report) -> Report | None:
    """The latest that has taken its place."""
    if report.kind.has_act or not report.bill_id:
        return None
    later = report_heads().filter(bill=report.bill_id, issued_at__gte=report.issued_at).exclude(pk=report.pk)
    order = list(ReportKind)
    ranked = [
        each
        for each in later
        if (each.kind.has_act or each.first_date == report.first_date)
        and (order.index(each.kind), each.serial) > (order.index(report.kind), report.serial)
    ]
    return max(ranked, key=lambda each: (order.index(each.kind), each.serial), default=None)
