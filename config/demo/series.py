"""A daily series whose first gate is open, with one provider's standing offer in it."""

from datetime import time

from auctions.rules.bands import Band, Days
from auctions.series.services import Settings, start_series
from auctions.standing.sealing import Terms
from auctions.standing.services import set_standing_offer
from config.demo.market import Market
from core.accounts.roles import Role
from core.deadlines.sweep import sweep
from providers.register.models import Unit

EVENING_MW = [0] * 17 + [120, 150, 150, 120] + [0] * 3


def add_series(market: Market) -> None:
    settings = Settings(
        title="Вечірній резерв", justification="Щоденне покриття вечірнього максимуму споживання.",
        rhythm="day", first_date=market.day(2), working_day_mw=EVENING_MW, day_off_mw=[mw * 2 // 3 for mw in EVENING_MW],
        drafting_days=3, drafting_time=time(9), opening_days=3, opening_time=time(10), closing_days=1, closing_time=time(12),
        counts_working_days=False, announces_itself=True, publishes_itself=True,
    )  # fmt: skip
    at, unit = market.at(-1, 8), Unit.objects.get(code="BARVINOK")
    series = start_series(settings=settings, actor=market.staff[Role.AUCTION_OFFICER], now=at)
    # What its offers in the demo's other auctions leave of its Pmax.
    terms = Terms("gas", [Band(Days.ALL, 18, 21, 2400_00, 12), Band(Days.WORKING, 19, 20, 2900_00, 6)])
    set_standing_offer(
        series=series, unit_code=unit.code, terms=terms, actor=market.admins[unit.provider], clock=lambda: at
    )
    sweep(now=market.at(-1, 9))
