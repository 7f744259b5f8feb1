"""The market's three daily timers. After an outage each runs once, and no past day is checked again."""

from datetime import datetime, time

from balancing.daily import events
from balancing.daily.jobs import begin_day, order_checks
from balancing.parties.models import Market
from balancing.rules import terms
from balancing.standing.certificates import issue_certificate
from core.audit.services import on_recorded
from core.deadlines import services as deadlines
from core.deadlines.term import Term
from core.rules.systems import System
from core.rules.trading_time import kyiv_date
from core.switching.events import SWITCHED_OFF, SWITCHED_ON
from core.systems.models import Switch
from core.systems.selectors import systems_on_now


def times_of(market: Market) -> list[tuple[Term, time]]:
    return [
        (events.NEW_DAY, time()),
        (events.CHECK, market.check_time),
        (events.CERTIFY, terms.CERTIFICATE_AT),
    ]


def restart_timers(market: Market, *, now: datetime) -> None:
    is_on = System.BALANCING in systems_on_now()
    for term, at in times_of(market):
        deadlines.drop_all(market, term, now=now)
        if is_on:
            deadlines.start(term, subject=market, due_at=terms.next_on_clock(now, at), now=now)


@on_recorded(SWITCHED_ON, SWITCHED_OFF)
def follow_switch(switch: Switch, *, now: datetime) -> None:
    if switch.system == System.BALANCING and (market := Market.objects.first()):
        restart_timers(market, now=now)


def _repeat(term: Term, market: Market, now: datetime) -> bool:
    """Whether today's time for it has come."""
    at = next(at for each, at in times_of(market) if each is term)
    deadlines.start(term, subject=market, due_at=terms.next_on_clock(now, at), now=now)
    return terms.on_clock(kyiv_date(now), at) <= now


@events.NEW_DAY.on_due
def new_day(market: Market, *, due_at: datetime, now: datetime) -> None:
    _repeat(events.NEW_DAY, market, now)
    begin_day.order(now=now)


@events.CHECK.on_due
def check(market: Market, *, due_at: datetime, now: datetime) -> None:
    if _repeat(events.CHECK, market, now):
        order_checks(market, now=now)


@events.CERTIFY.on_due
def certify(market: Market, *, due_at: datetime, now: datetime) -> None:
    if _repeat(events.CERTIFY, market, now):
        issue_certificate(market, now=now)
