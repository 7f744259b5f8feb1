"""The usual series: daily from Wednesday 13 January, each auction drafted at 09:00 of the working day before."""

from datetime import date, time

from auctions.details.models import Auction
from auctions.rules.bands import Band, Days
from auctions.series.services import start_series
from auctions.standing.sealing import Terms
from auctions.standing.services import set_standing_offer
from core.deadlines.selectors import due_for
from core.deadlines.sweep import sweep
from tests.support.cast import MONDAY, kyiv

# Two evening hours, which keeps the auctions small.
EVENING = [0] * 18 + [100, 100] + [0] * 4
USUAL = {
    "title": "Evening reserve",
    "justification": "The evening peak",
    "rhythm": "day",
    "first_date": date(2027, 1, 13),
    "drafting_days": 1,
    "drafting_time": time(9),
    "opening_days": 1,
    "opening_time": time(10),
    "closing_days": 1,
    "closing_time": time(14),
    "working_day_mw": EVENING,
    "day_off_mw": EVENING,
    "announces_itself": True,
    "publishes_itself": True,
}


def started(officer, *, now=MONDAY, **settings):
    return start_series(settings=USUAL | settings, actor=officer, now=now)


def standing(series, provider, price=2000_00, volume_mw=60, *, unit=None, now=MONDAY, days=Days.ALL):
    terms, code = Terms("gas", [Band(days, 1, 24, price, volume_mw)]), (unit or provider.unit).code
    return set_standing_offer(
        series=series, unit_code=code, terms=terms, actor=provider.admin, clock=lambda: now
    )


def at(*times):
    """Sweeps at each of these times of January 2027, such as "12 09:00", and gives the last."""
    for text in times:
        sweep(now=(now := kyiv(f"2027-01-{text}")))
    return now


def auction_for(day):
    return Auction.objects.get(occurrence__first_date=date(2027, 1, day))


def days_of(series):
    """The days of the month that have an auction, each with whether it is announced."""
    auctions = Auction.objects.filter(occurrence__series=series).order_by("first_date")
    return [(each.first_date.day, each.published_at is not None) for each in auctions]


def told(user, event):
    return list(user.notices.filter(event=event).order_by("created_at"))


def tasks(user, now):
    return [(each.term_code, each.due_at) for each in due_for(user, now=now)]
