"""Unscheduled reports (7.3.1), for the BRPs whose guarantee doesn't cover their potential obligations."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from itertools import groupby
from uuid import UUID

from balancing.guarantees.assessing import Prices
from balancing.parties.models import Market, Party
from balancing.reports.issuing import draft_reports, issue_reports
from balancing.reports.models import Report
from balancing.reports.selectors import report_heads
from balancing.rules.escrow import ReportKind
from balancing.rules.history import History
from balancing.rules.statement import Period
from balancing.rules.unscheduled import Shortage, has_risen
from core.rules.trading_time import DAY, Decade


def issue_unscheduled(
    parties: Sequence[Party], histories: Mapping[UUID, tuple[History, int]], prices: Prices, *, now: datetime
) -> list[UUID]:
    """Gives those that got one. Days of two decades make two reports, so that each is replaced whole."""
    issued = []
    for party in parties:
        history, reports = (
            histories[party.pk][0],
            report_heads().filter(party=party).order_by("-last_date", "-serial"),
        )
        references = [
            reports.filter(kind_code=kind).first() for kind in (ReportKind.DECADE, ReportKind.MONTHLY)
        ]
        starts = [
            Market.load().first_date,
            party.first_date,
            *(each.last_date + DAY for each in references if each),
        ]
        days = history.days_with_data(Decade.containing(max(starts)).first_date, prices.days)
        net = sum(sums.shortage - sums.surplus for day in days if (sums := history.sums.get(day)))
        if not days or not has_risen(Shortage(Period(days[0], days[-1]), net), map(_shortage, references)):
            continue
        for decade, own in groupby(days, Decade.containing):
            last = (
                reports.filter(kind_code=ReportKind.UNSCHEDULED, first_date=decade.first_date)
                .order_by("serial")
                .last()
            )
            period, serial = Period(decade.first_date, max(own)), last.serial + 1 if last else 1
            [draft] = draft_reports([party], ReportKind.UNSCHEDULED, period, now=now, serial=serial)
            if draft.required != (last.required if last else 0):
                issue_reports([draft], now=now)
                issued.append(party.pk)
    return issued


def _shortage(report: Report | None) -> Shortage | None:
    return Shortage(report.period, report.down - report.up) if report else None
