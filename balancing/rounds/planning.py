"""Which reports are due, and the officers' terms for them."""

from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from uuid import UUID

from django.db import models
from django.db.models import Q
from django.urls import reverse

from balancing.inputs.readiness import Wanted, group_ids, provider_ids
from balancing.parties.models import Market
from balancing.reports.models import Report
from balancing.rounds import events
from balancing.rounds.models import Round
from balancing.rules import terms
from balancing.rules.escrow import ReportKind
from balancing.rules.months import month_of, months_of
from balancing.rules.series import Grade
from balancing.rules.statement import Period
from core.db.locks import lock, locked
from core.deadlines import services as deadlines
from core.deadlines.models import Deadline
from core.deadlines.term import Term
from core.rules.trading_time import Decade, kyiv_date


@dataclass(frozen=True)
class Tally:
    round: Round
    among: set[UUID] | None = None

    @cached_property
    def expected(self) -> set[UUID]:
        everybody = group_ids(self.round.period) | provider_ids(self.round.period)
        return everybody if self.among is None else everybody & self.among

    @cached_property
    def done(self) -> set[UUID]:
        """Reading: a month's report makes those of its decades needless."""
        own = Q(kind_code=self.round.kind, first_date=self.round.first_date)
        monthly = Q(kind_code=ReportKind.MONTHLY, first_date=self.round.first_date.replace(day=1))
        return set(Report.objects.filter(own | monthly).values_list("party", flat=True))

    @cached_property
    def waiting(self) -> set[UUID]:
        return self.expected - self.done

    @property
    def reported(self) -> int:
        return len(self.expected) - len(self.waiting)

    @cached_property
    def ready(self) -> set[UUID]:
        return self.round.wanted.ready(self.waiting)

    def due(self, now: datetime) -> set[UUID]:
        month = month_of(self.round.first_date).period
        if self.round.kind.has_act or kyiv_date(now) <= month.last_date:
            return self.ready
        return self.ready - Wanted(month, Grade.FINAL).ready(self.ready)


def open_rounds(market: Market, *, now: datetime) -> None:
    """With the market locked, for each period that has ended."""
    known, today = set(Round.objects.values_list("kind_code", "first_date")), kyiv_date(now)
    for month in months_of(Period(market.first_date, max(today, market.first_date))):
        decades = [Decade(month.first_date.replace(day=day)) for day in (1, 11, 21)]
        periods = [(ReportKind.DECADE, Period(each.first_date, each.last_date)) for each in decades]
        for kind, period in [*periods, (ReportKind.MONTHLY, month.period)]:
            if period.last_date < today and (kind, period.first_date) not in known:
                Round.objects.create(kind_code=kind, **period._asdict())


def _start_terms(round: Round, now: datetime) -> None:
    if not round.kind.has_act:
        deadlines.start(events.DECADE_REPORTS, subject=round, event_date=round.last_date, now=now)
        return
    ends = [
        (events.CERTIFIED_DATA, terms.CERTIFIED_BY, 1),
        (events.MONTHLY_REPORTS, terms.MONTHLY_REPORT_BY, 1),
    ]
    for term, day, months in [
        *ends,
        *((events.UPDATED_DATA, terms.UPDATE_BY, each) for each in terms.UPDATE_MONTHS),
    ]:
        due_at = terms.end_of_day_after(round.first_date, day, months=months)
        deadlines.start(term, subject=round, event_date=round.last_date, due_at=due_at, now=now)


def follow_round(round: Round, *, now: datetime) -> Tally:
    tally = Tally(locked(round))
    # Its first party may be entered after it has ended.
    if tally.waiting and not Deadline.objects.filter(subject_id=round.pk).exists():
        _start_terms(round, now)
    if not tally.waiting:
        round.is_complete = True
        round.save()
        deadlines.meet_all(
            round, events.DECADE_REPORTS, events.CERTIFIED_DATA, events.MONTHLY_REPORTS, now=now
        )
    elif (
        deadlines.running(round, events.CERTIFIED_DATA)
        and round.wanted.with_data(tally.waiting) == tally.waiting
    ):
        deadlines.meet_all(round, events.CERTIFIED_DATA, now=now)
    return tally


def terms_for_acts(
    subject: models.Model, sending: Term, *, now: datetime, due_at: datetime | None = None
) -> dict[str, Deadline]:
    """The officers have one term to send a round's or a correction's acts, and one for each day's transfers."""

    def find() -> tuple[Deadline | None, Deadline | None]:
        todays = deadlines.running(subject, events.TRANSFER).filter(event_date=kyiv_date(now))
        return deadlines.running(subject, sending).first(), todays.first()

    # The lock lasts as long as the reports take, so only the piece that starts a term takes it.
    if not all(found := find()):
        lock(subject.pk)
        found = find()
    orders = reverse("balancing-orders")
    return {
        "act_deadline": found[0] or deadlines.start(sending, subject=subject, due_at=due_at, now=now),
        "transfer_deadline": found[1]
        or deadlines.start(events.TRANSFER, subject=subject, url=orders, now=now),
    }
