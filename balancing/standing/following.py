"""Keeps parties' terms, guarantee and standing in step with their money."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from uuid import UUID

from balancing.escrow.models import IS_WAITING, Transfer
from balancing.escrow.positions import load_escrows, waiting_sums
from balancing.guarantees.assessing import reassess
from balancing.guarantees.selectors import cover_on, live_instruments
from balancing.parties.models import Market, Party
from balancing.parties.selectors import accountants_of, held, in_pieces
from balancing.parties.tasks import keep_while
from balancing.reports.events import FUND, FUND_AT_ONCE, TOP_UP
from balancing.reports.models import Bill, Report
from balancing.rules import terms
from balancing.rules.escrow import Escrow, Part, ReportKind
from balancing.standing import events
from balancing.standing.models import Episode
from core.accounts.roles import Permission
from core.accounts.selectors import staff_with
from core.audit.event import Event
from core.audit.services import record
from core.deadlines import services as deadlines
from core.deadlines.models import Deadline
from core.deadlines.selectors import working_calendar
from core.notices.figures import Figures
from core.rules.terms import WorkingCalendar
from core.rules.trading_time import kyiv_date


@dataclass(frozen=True)
class Check:
    """A missed term counts from its check on, and only once its last day's statements are in."""

    market: Market
    now: datetime

    @cached_property
    def calendar(self) -> WorkingCalendar:
        return working_calendar()

    def at(self, part: Part) -> datetime:
        due_at = part.demand.due_at
        is_calendar_day = part.demand.kind is ReportKind.UNSCHEDULED
        day = kyiv_date(due_at) if is_calendar_day else terms.working_day_after(due_at, self.calendar)
        return terms.on_clock(day, self.market.check_time)

    def found_late(self, escrow: Escrow) -> list[Part]:
        booked = self.market.booked_until
        return [
            each
            for each in escrow.late_parts
            if booked and booked >= terms.last_day(each.demand.due_at) and self.now >= self.at(each)
        ]

    def overdue(self, escrow: Escrow) -> int:
        return sum(each.unfunded for each in self.found_late(escrow))

    def to_claim(self, party_id: UUID, escrow: Escrow) -> dict[UUID, int]:
        """By bill, the oldest first: what is overdue and not yet claimed from a guarantor."""
        late: dict[UUID, int] = defaultdict(int)
        for part in self.found_late(escrow):
            late[part.bill_id] += part.unfunded
        waiting = waiting_sums([party_id]) if late else {}
        left = {
            bill: amount - waiting.get((bill, Transfer.Purpose.GUARANTEE), 0) for bill, amount in late.items()
        }
        return {bill: amount for bill, amount in left.items() if amount > 0}


def follow_parties(party_ids: Iterable[UUID | str], *, now: datetime) -> None:
    """In the transaction of any change to their reports, money or instruments."""
    for some in in_pieces(sorted(set(map(str, party_ids))), 200):
        parties = held(some)
        follow_held(parties, load_escrows([each.pk for each in parties], now=now), now=now)


def follow_held(parties: Sequence[Party], escrows: Mapping[UUID, Escrow], *, now: datetime) -> None:
    _meet_funded(escrows, now)
    _square_bills(escrows, now)
    _follow_side_tasks(parties, escrows, now)
    check, assessments = Check(Market.load(), now), reassess(parties, escrows, now=now)
    episodes = {each.party_id: each for each in Episode.objects.filter(party__in=parties, ended_at=None)}
    for party in parties:
        assessment = assessments.get(party.pk) if party.days.last_date >= kyiv_date(now) else None
        causes = {
            "overdue": check.overdue(escrows[party.pk]),
            "shortfall": assessment.shortfall if assessment else 0,
        }
        if any(causes.values()) or party.pk in episodes:
            episode = _follow_episode(party, episodes.get(party.pk), causes, now)
            _follow_tasks(party, episode, escrows[party.pk], check)


def _meet_funded(escrows: Mapping[UUID, Escrow], now: datetime) -> None:
    unfunded = {part.demand.id for each in escrows.values() for part in each.parts if part.unfunded}
    bills = [bill.id for each in escrows.values() for bill in each.bills]
    asking = Report.objects.filter(
        bill__in=bills,
        deadline__state=Deadline.State.RUNNING,
        deadline__term_code__in=[FUND.code, FUND_AT_ONCE.code],
    )
    for deadline in Deadline.objects.filter(pk__in=asking.exclude(pk__in=unfunded).values("deadline")):
        deadlines.meet(deadline, now=now)


def _follow_side_tasks(parties: Sequence[Party], escrows: Mapping[UUID, Escrow], now: datetime) -> None:
    codes = [TOP_UP.code, events.CANCEL_CLAIM.code]
    running = Deadline.objects.filter(
        subject_id__in=escrows, term_code__in=codes, state=Deadline.State.RUNNING
    )
    with_tasks = set(running.values_list("subject_id", flat=True))
    for party in parties:
        escrow = escrows[party.pk]
        if party.pk in with_tasks and not escrow.unfunded:
            deadlines.meet_all(party, TOP_UP, now=now)
        if party.pk in with_tasks or escrow.claimed:
            keep_while(escrow.claimed > escrow.overdue, events.CANCEL_CLAIM, party, now=now)


def _square_bills(escrows: Mapping[UUID, Escrow], now: datetime) -> None:
    square = [
        bill.id
        for each in escrows.values()
        for bill in each.bills
        if bill.final and not (bill.owed_to_party or each.parts_of(bill.id))
    ]
    if square:
        waiting = Transfer.objects.filter(IS_WAITING, bill__in=square).values("bill")
        Bill.objects.filter(pk__in=square).exclude(pk__in=waiting).update(square_date=kyiv_date(now))


def tell(event: Event, party: Party, *, now: datetime, **facts: object) -> None:
    """The party and the officers."""
    readers = [*accountants_of([party])[party], *staff_with(Permission.SETTLE)]
    record(event, subject=party, now=now, notify=readers, **{"actor": None, **facts})  # type: ignore[arg-type]


def _follow_episode(party: Party, episode: Episode | None, causes: dict[str, int], now: datetime) -> Episode:
    found = {"is_unfunded": bool(causes["overdue"]), "lacks_guarantee": bool(causes["shortfall"])}
    told = {"subject": party, "actor": None, "now": now, "figures": Figures(causes, {})}
    if episode is None:
        term = deadlines.start(events.MEND, subject=party, company_id=party.provider_id, now=now)
        deadlines.start(events.WAIT, subject=party, now=now)
        record(events.PRE_DEFAULT, notify=accountants_of([party])[party], due_at=term.due_at, **told)  # type: ignore[arg-type]
        return Episode.objects.create(party=party, started_at=now, **found)
    if any(holds and not getattr(episode, name) for name, holds in found.items()):
        record(events.NEW_CAUSE, notify=accountants_of([party])[party], **told)  # type: ignore[arg-type]
    vars(episode).update(found)
    if not (episode.default_at or any(found.values())):
        episode.ended_at = now
        record(
            events.PRE_DEFAULT_ENDED,
            subject=party,
            actor=None,
            now=now,
            notify=accountants_of([party])[party],
        )
    episode.save()
    return episode


def _follow_tasks(party: Party, episode: Episode, escrow: Escrow, check: Check) -> None:
    now, today = check.now, kyiv_date(check.now)
    if not (episode.is_unfunded or episode.lacks_guarantee):
        deadlines.meet_all(party, events.MEND, now=now)
        deadlines.drop_all(party, events.WAIT, events.DECIDE, now=now)
    can_claim = check.to_claim(party.pk, escrow) and cover_on(
        today, live_instruments([party.pk], since=today)[party.pk]
    )
    keep_while(can_claim, events.USE_GUARANTEE, party, now=now)
    if episode.default_at:
        keep_while(not escrow.unfunded, events.LIFT, party, now=now)
