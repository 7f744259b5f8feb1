"""Auctions with final results, and how far their decades have come.

Every act costs the first start a PDF, so the old auctions have one winner, who has been paid.
"""

from datetime import date
from typing import Unpack

from auctions.details.drafts import Details
from auctions.details.services import find_coal_short
from auctions.results.services import publish_results
from config.demo.auctions import MINUTE, announce_demo, need_for, send_offers
from config.demo.market import Market
from config.demo.settlement import set_gas_cap, settle_in_full, start_settling
from core.accounts.roles import Role
from core.deadlines.sweep import sweep
from core.rules.trading_time import DAY, Decade, trading_hours
from providers.admission.models import CrossSection
from providers.register.models import Unit

FULL_MONTH_HOURS = 31 * 24


def add_history(market: Market) -> None:
    first_date, last_date = _full_month(before=market.day(-20))
    early, winner = (first_date - DAY).replace(day=1), next(iter(market.admins))
    set_gas_cap(market, early)

    title = "Резерв за редакцією 2022-05"
    _hold(market, "edition_2022", early, early, 300, winner, title=title, edition_code="2022-05")
    settle_in_full(market, since=early)
    _hold(market, "month", first_date, last_date, 430, winner, title="Резерв на календарний місяць")
    settle_in_full(market, since=first_date)

    today = market.day(0)
    ended = Decade.containing(today).first_date - DAY
    section = CrossSection.objects.get()
    _hold(market, "section", ended - DAY, ended, 520, title="Розвантаження перетину", cross_section=section)
    _hold(market, "today", today, today, 1600, title="Резерв на добу пікового споживання")
    start_settling(market, Decade.containing(ended))


def _full_month(*, before: date) -> tuple[date, date]:
    last_date = before.replace(day=1) - DAY
    first_date = last_date.replace(day=1)
    if len(list(trading_hours(first_date, last_date))) < FULL_MONTH_HOURS:
        return _full_month(before=first_date)
    return first_date, last_date


def _hold(
    market: Market,
    name: str,
    first_date: date,
    last_date: date,
    peak_mw: int,
    favourite: object = None,
    **details: Unpack[Details],
) -> None:
    officer = market.staff[Role.AUCTION_OFFICER]
    day = Decade.containing(first_date).first_date - 7 * DAY
    announced_at, need = market.at(day, 9), need_for(first_date, last_date, peak_mw)
    gate = Details(gate_opens_at=market.at(day, 10), gate_closes_at=market.at(day, 14))
    auction = announce_demo(market, name, need, gate | details, at=announced_at)
    if name == "today":
        unit, grounds = Unit.objects.get(code="VESELKA-2"), "Запасу вугілля вистачить на три доби."
        find_coal_short(
            auction=auction, unit=unit, grounds=grounds, stock_days=3, actor=officer, now=announced_at
        )
    send_offers(market, auction, favourite=favourite)
    sweep(now=auction.gate[1])
    publish_results(auction=auction, actor=officer, now=auction.gate[1] + 30 * MINUTE)
    sweep(now=market.at(day + 5 * DAY))
    auction.refresh_from_db()
