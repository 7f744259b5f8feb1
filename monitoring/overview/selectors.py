from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from datetime import date, datetime
from typing import NamedTuple
from uuid import UUID

from django.db.models import Prefetch, Q, QuerySet, Sum

from billing.ledger.models import Book, Document, Posting
from billing.payments.account import Account
from core.rules.refusals import Refusal
from core.rules.totals import Totals
from core.rules.trading_time import DAY, HOUR, TradingHour, kyiv_date, trading_hours
from monitoring.days.models import UnitDay
from monitoring.decades.figures import figures_of
from monitoring.decades.models import PENALTY, Objection, Period, Report
from monitoring.decades.position import Position
from monitoring.rules.findings import Finding, Service
from monitoring.rules.pay import AllottedHour, Line, lines_of
from monitoring.units.models import ReserveUnit

RECENT_DAYS = 10


def days_between(unit: ReserveUnit, first_date: date, last_date: date) -> QuerySet[UnitDay]:
    return (
        unit.days.filter(date__range=(first_date, last_date)).prefetch_related("decisions").order_by("date")
    )


def found_hours(day: UnitDay, now: datetime) -> Iterator[AllottedHour]:
    """Those that have ended: the allotted ones, and at 0 MW the others that have telemetry or a command."""
    rulings = day.rulings
    for hour in trading_hours(day.date, day.date) if day.findings else ():
        for service in Service if hour.starts_at + HOUR <= now else ():
            if day.allotment(service, hour.hour)[0] or _has_evidence(day, service, hour):
                yield day.allotted_hour(service, hour.hour, rulings)


def _has_evidence(day: UnitDay, service: Service, hour: TradingHour) -> bool:
    if not (row := day.findings.get(service, {}).get(str(hour.hour))):
        return False
    return service is not Service.FCR or bool(Finding.from_row(row).placed and day.coverage[hour.hour - 1])


def tally(hours: Iterable[AllottedHour]) -> Counter[str]:
    """Of allotted hours: how many are `provided`, `failed`, `undecided` and `narrow`, and kopecks `earned` and `lost`."""
    counts: Counter[str] = Counter()
    for each in hours:
        if each.volume_mw:
            counts[{True: "provided", False: "failed", None: "undecided"}[each.is_provided]] += 1
            counts["narrow"] += each.finding.is_narrow
            counts["earned"] += each.amount
            counts["lost"] += each.at_stake if each.is_provided is False else 0
    return counts


def recent_tallies(units: list[ReserveUnit], now: datetime) -> list[tuple[ReserveUnit, Counter[str]]]:
    today, hours = kyiv_date(now), defaultdict[UUID, list[AllottedHour]](list)
    days = UnitDay.objects.filter(unit__in=units, date__range=(today - RECENT_DAYS * DAY, today))
    for day in days.select_related("unit").prefetch_related("decisions").defer("sources", "plan"):
        hours[day.unit_id] += [
            each for each in day.allotted_hours(day.rulings) if each.hour.starts_at + HOUR <= now
        ]
    return [(unit, tally(hours[unit.pk])) for unit in units]


class Side(NamedTuple):
    account: Account
    totals: Totals
    """What its act would say now."""
    bar: Refusal | None

    @property
    def is_wanted(self) -> bool:
        account = self.account
        return not account.open_act and (
            account.case.needs_correction if account.signed else self.totals.gross > 0
        )

    @property
    def can_be_issued(self) -> bool:
        return self.is_wanted and self.bar is None


class Change(NamedTuple):
    before: AllottedHour | None
    after: AllottedHour | None

    @property
    def hour(self) -> AllottedHour | None:
        return self.after or self.before


class DecadeInFull(NamedTuple):
    period: Period
    position: Position
    lines: list[Line]
    """Of the hours that have ended."""
    objections: list[Objection]
    pay: Side
    penalty: Side

    @property
    def hours(self) -> list[AllottedHour]:
        return [each for line in self.lines for each in line.hours]

    @property
    def changes(self) -> list[Change]:
        """The hours whose pay is no longer as last reported."""
        if not (self.position.report and self.position.needs_report):
            return []
        before, after = (
            {each.place: each for each in hours}
            for hours in (self.position.report.hours, self.position.hours)
        )
        pairs = (Change(before.get(place), after.get(place)) for place in before | after)
        return [
            each
            for each in pairs
            if not (each.before and each.after and each.before.outcome == each.after.outcome)
        ]


def decade_in_full(period: Period, *, now: datetime) -> DecadeInFull:
    position = Position.load(period)
    pay, penalty = (
        Side(
            Account.load(case, now),
            figures_of(case.kind_code, position).totals,
            position.bar_to_act(case.kind_code, now),
        )
        for case in period.cases
    )
    lines = lines_of(each for each in position.hours if each.hour.starts_at + HOUR <= now)
    objections = list(period.objections.select_related("file", "deadline", "delivery"))
    return DecadeInFull(period, position, lines, objections, pay, penalty)


def with_reports(periods: QuerySet[Period]) -> QuerySet[Period]:
    reports = Report.objects.select_related("objection_deadline").defer("content")
    return periods.prefetch_related(Prefetch("reports", reports))


def penalty_account() -> dict[str, int]:
    """Account A-D (5.22.5), from the ledger: kopecks `charged` by acts that bind, `received`, and `receivable`."""
    money = Q(book=Book.COMPANY) & ~Q(document__in=[Document.ACT, Document.CORRECTION])
    sums = Posting.objects.filter(case__kind_code=PENALTY).aggregate(
        charged=Sum("amount", filter=Q(book=Book.SALES), default=0),
        received=Sum("amount", filter=money, default=0),
    )
    charged, received = -sums["charged"], -sums["received"]
    return {"charged": charged, "received": received, "receivable": charged - received}
