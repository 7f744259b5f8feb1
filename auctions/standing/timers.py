from datetime import datetime

from django.db import transaction

from auctions.details import events as details
from auctions.details.models import Auction
from auctions.offers import events as offers
from auctions.offers.models import OfferVersion
from auctions.results import events as results
from auctions.rules.lots import opened_at
from auctions.series import events as series_events
from auctions.series.models import Series
from auctions.series.selectors import live_series, occurrence_of
from auctions.standing import events
from auctions.standing.fit import recheck, recheck_after
from auctions.standing.sending import send_standing_offers
from core.audit.services import on_recorded
from core.deadlines import events as calendar
from core.deadlines import services as deadlines
from core.rules.systems import System
from core.switching.events import SWITCHED_ON
from core.systems.models import Switch
from providers.admission import events as admission
from providers.applications import events as applications
from providers.register import events as register

# What may make a standing offer unfit, or fit again.
CHANGES = (
    *(series_events.CHANGED, series_events.RESUMED),
    *(details.ANNOUNCED, details.AMENDED, details.CANCELLED, details.COAL_FOUND),
    *(results.PUBLISHED, results.CORRECTED, results.FINAL),
    *(
        applications.APPROVED,
        register.SUSPENDED,
        register.REINSTATED,
        register.REMOVED,
        register.ROLES_CHANGED,
    ),
    *(admission.CROSS_SECTION_SAVED, admission.PAUSE_STARTED, admission.PAUSE_ENDED),
    *(admission.GAS_CONTRACT_ADDED, admission.GAS_CONTRACT_REMOVED),
    *(calendar.CALENDAR_DAY_SET, calendar.CALENDAR_DAY_REMOVED, calendar.HOLIDAYS_CHANGED),
)


@on_recorded(details.ANNOUNCED, details.AMENDED)
def set_timer_for_opening(auction: Auction, *, now: datetime) -> None:
    """Publishing details has just dropped the auction's earlier timers."""
    if (occurrence := occurrence_of(auction)) and not occurrence.standing_sent_at:
        due_at = opened_at(list(auction.versions.values_list("document", flat=True)))
        deadlines.start(events.SENDING, subject=auction, due_at=due_at, now=now)


@events.SENDING.on_due
def send_at_opening(auction: Auction, *, due_at: datetime, now: datetime) -> None:
    if occurrence := occurrence_of(auction):
        send_standing_offers(auction, occurrence, opened_at=due_at)
        # What was sent binds its units in other series too.
        ask_for_recheck(auction, now=now)


@on_recorded(*CHANGES)
def ask_for_recheck(subject: object, *, now: datetime) -> None:
    """By a timer, so that not even the time that an officer's step takes depends on standing offers."""
    # So that the reserve isn't switched off between finding a series and starting its timer.
    deadlines.hold_calendar()
    for series in live_series(now=now):
        deadlines.start(events.RECHECK, subject=series, due_at=now, now=now)


@on_recorded(SWITCHED_ON)
def recheck_with_the_reserve(switch: Switch, *, now: datetime) -> None:
    if switch.system == System.RESERVE:
        ask_for_recheck(switch, now=now)


@on_recorded(offers.RECEIVED, offers.WITHDRAWN)
def follow_own_offer(offer: OfferVersion, *, now: datetime) -> None:
    """With no timer, which staff could see. After the commit, so that it can't hold up the gate or lose the offer."""
    transaction.on_commit(lambda: recheck_after(offer, now=now), robust=True)


@events.RECHECK.on_due
def check_again(series: Series, *, due_at: datetime, now: datetime) -> None:
    for waiting in deadlines.running(series, events.RECHECK).filter(due_at__lte=now):
        deadlines.drop(waiting, now=now)
    recheck(series, now=now)
