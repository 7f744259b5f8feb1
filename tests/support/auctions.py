"""Real auctions for tests, run through the services. The usual one closes on MONDAY at noon and buys for DAY."""

from datetime import date, timedelta

from auctions.details.drafts import draft_auction
from auctions.details.services import announce, find_coal_short
from auctions.offers.review import Draft
from auctions.offers.services import submit_offers
from auctions.results.services import publish_results
from auctions.rules.steps import HourNeed, Step
from core.deadlines.sweep import sweep
from providers.admission.models import GasContract
from tests.support.cast import LONG_AGO, MONDAY

DAY = date(2027, 1, 15)
SECOND = timedelta(seconds=1)


def drafted(officer, *, now=MONDAY, **details):
    usual = {
        "title": "Reserve for Friday",
        "justification": "A cold spell",
        "gate_opens_at": now,
        "gate_closes_at": now + timedelta(hours=2),
        "need": [HourNeed(DAY, 1, 100), HourNeed(DAY, 2, 25)],
    }
    return draft_auction(details=usual | details, actor=officer, now=now)


def announced(officer, *, now=MONDAY, **details):
    """Its gate is open from `now` for two hours."""
    auction = drafted(officer, now=now, **details)
    announce(auction=auction, actor=officer, now=now)
    return auction


def offer(auction, provider, *steps, unit=None, fuel="gas", at=None):
    """Each step is a Step, or (hour, kopecks, MW) on DAY. Returns the version."""
    steps = [Step(*step) if len(step) == 4 else Step(DAY, *step) for step in steps]
    draft = Draft((unit or provider.unit).code, fuel, steps)
    at = at or auction.gate_opens_at
    return submit_offers(auction_id=auction.pk, drafts=[draft], actor=provider.admin, clock=lambda: at)[
        0
    ].version


def close(auction):
    sweep(now=auction.gate_closes_at)
    auction.refresh_from_db()


def publish(auction, officer):
    """Closes the gate and publishes the results a minute later."""
    close(auction)
    return publish_results(auction=auction, actor=officer, now=auction.gate_closes_at + 60 * SECOND)


def finalise(auction, officer):
    """Publishes the results and lets the appeal period end."""
    result = publish(auction, officer)
    sweep(now=auction.appeal_due_at)
    auction.refresh_from_db()
    return result


def contract_gas(unit, *, volume_m3=10**9):
    """What a unit needs to offer under the 2022 editions."""
    period = {"first_date": date(2022, 1, 1), "last_date": date(2030, 1, 1)}
    GasContract.objects.create(unit=unit, number="G-1", volume_m3=volume_m3, created_at=LONG_AGO, **period)
    return unit


def announced_with_coal(officer, unit, *, stock_days=2, **details):
    """The finding comes while it is a draft, since the usual auction begins as it is announced."""
    auction = drafted(officer, **details)
    step = {"auction": auction, "actor": officer, "now": auction.created_at}
    find_coal_short(unit=unit, grounds="Low stock", stock_days=stock_days, **step)
    announce(**step)
    return auction
