"""How the demo's providers have bid in the past, so that the market's pages have something to tell.

Prices follow the season and the hour. Leleka and Kalyna name the same ones, and Veselka offers half in the evening.
"""

import math
import random
from collections.abc import Collection, Mapping
from datetime import date
from functools import cache

from auctions.offers.admission import Admission
from auctions.rules.steps import Step
from config.demo.auctions import PROFILE
from core.rules.trading_time import Decade

# UAH/MW, before the day and the hour are added.
BASE_PRICES = {
    "ZORIA-1": 1985, "ZORIA-2": 2140, "LELEKA": 2060, "KALYNA": 2060,
    "VESELKA-1": 2310, "VESELKA-2": 2720, "BARVINOK": 2475,
}  # fmt: skip
SECOND_STEP, OUTBID_BY = 260, 1000
EVENING = range(18, 22)


def usual_steps(
    admission: Admission, *, percent: int, winners: Mapping[Decade, Collection[str]]
) -> list[Step]:
    """`percent` of Pmax in two steps. In a decade of `winners`, all other units ask too much to win."""
    code, limits, steps = admission.unit.code, admission.limits, []
    for (day, hour), need_mw in limits.need_mw.items():
        share = percent // 2 if code == "VESELKA-1" and hour in EVENING else percent
        volume = min(limits.pmax_mw * share // 100, need_mw)
        is_outbid = code not in winners.get(Decade.containing(day), [code])
        price = 100 * (BASE_PRICES[code] + _level(day) + 5 * PROFILE[hour - 1] + OUTBID_BY * is_outbid)
        cheap = volume * 2 // 3
        steps += [Step(day, hour, price, cheap), Step(day, hour, price + 100 * SECOND_STEP, volume - cheap)]
    return steps


@cache
def cold_percent(day: date) -> int:
    """How much of its peak a day needs."""
    return random.Random(day.toordinal()).randint(84, 100)


@cache
def _level(day: date) -> int:
    return round(120 * math.sin(day.toordinal() / 5)) + 6 * (cold_percent(day) - 100) - 150
