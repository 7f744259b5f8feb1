"""Four to six weeks of final results without a gap, and how far their decades have come.

Every act costs the first start two PDFs. So the decades that must be paid by now have few winners, and all
providers share only those that are still being settled.
"""

from collections.abc import Collection, Mapping
from functools import partial
from typing import Unpack

from auctions.details.drafts import Details
from auctions.details.services import find_coal_short
from auctions.results.services import publish_results
from auctions.rules.steps import HourNeed
from config.demo.auctions import MINUTE, announce_demo, need_for, send_offers
from config.demo.habits import cold_percent, usual_steps
from config.demo.market import Market
from config.demo.settlement import set_gas_cap, settle_in_full, start_settling
from core.accounts.roles import Role
from core.deadlines.sweep import sweep
from core.rules.trading_time import DAY, Decade
from providers.admission.models import CrossSection
from providers.register.models import Unit

FULL_NEED_MW = 810


def add_history(market: Market) -> None:
    today = market.day(0)
    running = Decade.containing(today)
    ended = _before(running)
    middle = _before(ended)
    first = _before(middle)
    set_gas_cap(market, first.first_date)

    title = "Резерв за редакцією 2022-05"
    _hold(
        market,
        "edition_2022",
        _need(ended, 85),
        winners={ended: ["BARVINOK"]},
        days_ahead=35,
        title=title,
        edition_code="2022-05",
    )
    need = [*_need(first, 170), *_need(middle, 430), *_need(ended, FULL_NEED_MW)]
    winners = {first: ["LELEKA"], middle: ["ZORIA-1", "ZORIA-2"]}
    # A unit can't hold awards under two editions in one decade.
    absent = [Unit.objects.get(code="BARVINOK").provider]
    _hold(market, "month", need, winners=winners, leave_out=absent, title="Резерв на місяць")
    settle_in_full(market, first)
    settle_in_full(market, middle, is_electronic=True)

    # With the fifth of their capacity that the units kept out of the month's auction.
    need, section = need_for(ended.last_date - DAY, ended.last_date, 70), CrossSection.objects.get()
    _hold(market, "section", need, percent=20, title="Врегулювання перетину", cross_section=section)
    start_settling(market, ended)

    passed = [hour for hour in _need(running, FULL_NEED_MW) if hour.date < today]
    _hold(
        market, "today", [*passed, *need_for(today, today, 1600)], title="Резерв на час пікового споживання"
    )


def _before(decade: Decade) -> Decade:
    return Decade.containing(decade.first_date - DAY)


def _need(decade: Decade, peak_mw: int) -> list[HourNeed]:
    return [hour for day in decade.days for hour in need_for(day, day, peak_mw * cold_percent(day) // 100)]


def _hold(
    market: Market,
    name: str,
    hours: list[HourNeed],
    *,
    winners: Mapping[Decade, Collection[str]] | None = None,
    leave_out: Collection[object] = (),
    percent: int = 80,
    days_ahead: int = 7,
    **details: Unpack[Details],
) -> None:
    officer, day = market.staff[Role.AUCTION_OFFICER], hours[0].date - days_ahead * DAY
    announced_at = market.at(day, 9)
    gate = Details(gate_opens_at=market.at(day, 10), gate_closes_at=market.at(day, 14))
    auction = announce_demo(market, name, hours, gate | details, at=announced_at)
    if name == "today":
        unit, grounds = Unit.objects.get(code="VESELKA-2"), "Запасу вугілля вистачить на три доби."
        find_coal_short(
            auction=auction, unit=unit, grounds=grounds, stock_days=3, actor=officer, now=announced_at
        )
    steps_of = partial(usual_steps, percent=percent, winners=winners or {})
    send_offers(market, auction, leave_out=leave_out, steps_of=steps_of)
    sweep(now=auction.gate[1])
    publish_results(auction=auction, actor=officer, now=auction.gate[1] + 30 * MINUTE)
    sweep(now=market.at(day + 5 * DAY))
    auction.refresh_from_db()
