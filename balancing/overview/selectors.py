from collections.abc import Sequence
from datetime import date, datetime
from typing import NamedTuple
from uuid import UUID

from django.db.models import DateField, Exists, OuterRef, Q, QuerySet, Value
from django.db.models.functions import Coalesce

from balancing.escrow.positions import load_escrows
from balancing.parties.models import Party, Point
from balancing.parties.selectors import all_parties
from balancing.rounds.planning import Tally
from balancing.rules.escrow import Escrow
from balancing.standing.models import Episode
from core.jobs.pieces import Progress, SharedWork
from core.rules.refusals import Fault
from core.rules.trading_time import LAST_DATE

MOST_FAULTS_A_PARTY = 6


class Standing(NamedTuple):
    party: Party
    escrow: Escrow
    episode: Episode | None

    @property
    def next_due_at(self) -> datetime | None:
        return min((each.demand.due_at for each in self.escrow.parts if each.unfunded), default=None)


def standings(parties: Sequence[Party], *, now: datetime, day: date | None = None) -> list[Standing]:
    escrows = load_escrows([each.pk for each in parties], now=now, day=day)
    episodes = {each.party_id: each for each in Episode.objects.filter(party__in=parties, ended_at=None)}
    return [Standing(each, escrows[each.pk], episodes.get(each.pk)) for each in parties]


def points_of(party: Party) -> QuerySet[Point]:
    """Only for days on which their member was in this group."""
    shares_a_day = party.memberships.filter(
        Q(last_date=None) | Q(last_date__gte=OuterRef("first_date")),
        member=OuterRef("member"),
        first_date__lte=Coalesce(OuterRef("last_date"), Value(LAST_DATE), output_field=DateField()),
    )
    return (
        Point.objects.filter(Exists(shares_a_day))
        .select_related("member")
        .order_by("member__code", "code", "first_date")
    )


def running_work() -> list[Progress]:
    ours = (work for code, work in SharedWork.known.items() if code.startswith("balancing."))
    return [progress for work in ours if (progress := work.progress())]


def lacking_parties(tally: Tally) -> QuerySet[Party]:
    """Those whose own data is incomplete."""
    ids: set[UUID] = tally.waiting - tally.round.wanted.with_data(tally.waiting)
    return all_parties().filter(pk__in=ids)


class Lack(NamedTuple):
    party: Party
    faults: list[Fault]
    more: int


def lacks_of(tally: Tally, parties: Sequence[Party]) -> list[Lack]:
    lacks = tally.round.wanted.lacks(parties).items()
    return [
        Lack(party, faults[:MOST_FAULTS_A_PARTY], len(faults[MOST_FAULTS_A_PARTY:]))
        for party, faults in lacks
    ]
