from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone

from billing.payments.account import accounts_of
from core.accounts.roles import Permission
from core.audit.selectors import timeline
from core.deadlines import services as deadlines
from core.web.access import Request, page
from core.web.paging import paginate
from monitoring.decades.selectors import period_for, periods_for
from monitoring.decades.tables import line_map
from monitoring.overview import selectors
from monitoring.overview.maps import hour_links
from monitoring.rules.notes import pay_notes

MOST_CHANGES_SHOWN = 30


@page(Permission.SEE_CASES)
def decades_page(request: Request) -> HttpResponse:
    periods = paginate(request, selectors.with_reports(periods_for(request.user)))
    rows = [
        (period, next(iter(list(period.reports.all())[-1:]), None), accounts)
        for period, *accounts in accounts_of(list(periods), now=timezone.now())
    ]
    return render(request, "monitoring/decades.html", {"page": periods, "rows": rows})


@page(Permission.SEE_CASES)
def decade_page(request: Request, id: UUID) -> HttpResponse:
    period, now = period_for(request.user, id), timezone.now()
    full = selectors.decade_in_full(period, now=now)
    position, changes, lines = full.position, full.changes, paginate(request, full.lines, size=10)
    subjects = [*period.cases, *full.pay.account.acts, *full.penalty.account.acts, *full.objections]
    units = {day.unit.code: day.unit for day in position.days}
    context = {
        "period": period,
        "full": full,
        "position": position,
        "tally": selectors.tally(full.hours),
        "page": lines,
        "lines": [
            (line, units[line.unit], line_map(line, hour_links(units[line.unit].pk))) for line in lines
        ],
        "changes": changes[:MOST_CHANGES_SHOWN],
        "more_changes": len(changes[MOST_CHANGES_SHOWN:]),
        "has_decisions": any(each.ruling for each in full.hours),
        "bar": (bar := position.bar_to_report(now)),
        "may_report": bar is None and not position.unjudged,
        "may_answer": position.report and position.report.takes_objections(now),
        "sides": [full.pay, full.penalty],
        "notes": pay_notes(),
        "deadlines": sorted(
            (term for each in subjects for term in deadlines.running(each)), key=lambda term: term.due_at
        ),
        "timeline": timeline(*period.cases),
        "now": now,
    }
    return render(request, "monitoring/decade.html", context)


@page(Permission.SEE_ALL)
def account_page(request: Request) -> HttpResponse:
    periods = paginate(request, periods_for(request.user).filter(penalty_case__is_void=False))
    rows = [(period, account) for period, _pay, account in accounts_of(list(periods), now=timezone.now())]
    return render(
        request,
        "monitoring/account.html",
        {"sums": selectors.penalty_account(), "page": periods, "rows": rows},
    )
