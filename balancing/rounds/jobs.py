"""Decade and monthly reports, made by the workers as soon as a party's data is there."""

from datetime import datetime
from uuid import UUID

from django.db import transaction
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from balancing.inputs.models import INPUTS
from balancing.parties.models import Market
from balancing.parties.selectors import held, in_pieces
from balancing.reports.issuing import draft_reports, issue_reports
from balancing.rounds import events
from balancing.rounds.models import Round
from balancing.rounds.planning import Tally, follow_round, open_rounds, terms_for_acts
from balancing.rules import terms
from balancing.standing.following import follow_parties
from core.db.locks import lock, locked
from core.deadlines.selectors import working_calendar
from core.jobs.pieces import shared_work
from core.rules.trading_time import kyiv_date


def plan_reports(*, now: datetime) -> None:
    """In the transaction of whatever may have made a report due. Ordering one twice does no harm."""
    open_rounds(locked(Market.load()), now=now)
    for round in Round.objects.filter(is_complete=False):
        due = sorted(follow_round(round, now=now).due(now))
        make_reports.order(
            ({"round_id": str(round.pk), "party_ids": some} for some in in_pieces(due)), now=now
        )


@shared_work("balancing.reports", _("Making reports"))
def make_reports(*, round_id: str, party_ids: list[str], now: datetime) -> None:
    round = Round.objects.get(pk=round_id)
    with transaction.atomic():
        lock(INPUTS, shared=True)
        if due := Tally(round, set(map(UUID, party_ids))).due(now):
            issue_for_round(round, due, now=now)
    if not Tally(round).waiting:
        with transaction.atomic():
            locked(Market.load())
            within = Q(first_date__range=round.period, last_date__lte=round.last_date)
            for each in Round.objects.filter(within, is_complete=False):
                follow_round(each, now=now)


def issue_for_round(round: Round, party_ids: set[UUID], *, now: datetime) -> None:
    """Under the lock `INPUTS`, to those of them that no other worker has reported to meanwhile."""
    shared = {}
    if round.kind.has_act:
        shared = terms_for_acts(round, events.SEND_ACTS, due_at=_acts_due_at(round, now), now=now)
    parties = held(party_ids)
    left = party_ids - Tally(round).done
    issue_reports(
        draft_reports([each for each in parties if each.pk in left], round.kind, round.period, now=now),
        now=now,
        **shared,
    )
    follow_parties(left, now=now)


def _acts_due_at(round: Round, now: datetime) -> datetime:
    """The 13th. Reports that come after it leave a working day."""
    usual = terms.end_of_day_after(round.first_date, terms.ACT_BY)
    return usual if now < usual else working_calendar().due_at(kyiv_date(now), terms.NEXT_DAY)
