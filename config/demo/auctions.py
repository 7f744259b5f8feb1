"""Auctions in every stage before the final one, and the needs and offers of all."""

import random
from collections.abc import Callable, Iterable
from datetime import date, datetime, timedelta
from functools import partial

from auctions.details.drafts import Details, draft_auction
from auctions.details.models import Auction
from auctions.details.services import amend, announce, cancel
from auctions.offers.admission import Admission, admissions
from auctions.offers.review import Draft
from auctions.offers.services import submit_offers
from auctions.results.services import publish_results
from auctions.rules.steps import HourNeed, Step
from config.demo.market import Market
from core.accounts.roles import Role
from core.deadlines.sweep import sweep
from core.rules.trading_time import trading_hours

MINUTE = timedelta(minutes=1)
# The need through a day, in per cent of its peak.
PROFILE = [45, 40, 40, 40, 45, 55, 70, 85, 90, 85, 80, 75, 75, 75, 80, 85, 95, 100, 100, 95, 85, 75, 60, 50, 45]  # fmt: skip


def add_live_auctions(market: Market) -> None:
    officer, now = market.staff[Role.AUCTION_OFFICER], market.now

    def live(name: str, title: str, *, days: tuple[int, int], opens: datetime, closes: datetime) -> Auction:
        details = Details(
            title=title, gate_opens_at=opens, gate_closes_at=closes, publishes_itself=name == "closing"
        )
        if name == "closing":
            details["results_at"] = closes + 2 * MINUTE
        need = need_for(market.day(days[0]), market.day(days[1]), 700)
        return announce_demo(market, name, need, details, at=min(opens, now) - 30 * MINUTE)

    cancelled = live(
        "cancelled", "Резерв на час ремонту лінії", days=(2, 2), opens=now - 400 * MINUTE, closes=now
    )
    cancel(auction=cancelled, reason="Ремонт лінії перенесено.", actor=officer, now=now - 390 * MINUTE)

    published = live(
        "published",
        "Резерв на вечірній максимум",
        days=(3, 3),
        opens=now - 300 * MINUTE,
        closes=now - 180 * MINUTE,
    )
    send_offers(market, published)
    sweep(now=published.gate[1])
    publish_results(auction=published, actor=officer, now=now - 150 * MINUTE)

    closed = live(
        "closed", "Резерв на час похолодання", days=(4, 4), opens=now - 140 * MINUTE, closes=now - 20 * MINUTE
    )
    send_offers(market, closed)

    # The first provider is left to offer by hand in the auctions that are open.
    closing = live(
        "closing", "Резерв на післязавтра", days=(2, 2), opens=now - 60 * MINUTE, closes=now + 8 * MINUTE
    )
    send_offers(market, closing, leave_out=list(market.admins)[:1])
    week = live("open", "Резерв на тиждень", days=(5, 11), opens=now - 40 * MINUTE, closes=market.at(2, 12))
    reason = "На прохання постачальників ворота закриються на добу пізніше."
    amend(
        auction=week,
        details={"gate_closes_at": market.at(3, 12)},
        reason=reason,
        actor=officer,
        clock=lambda: now - 10 * MINUTE,
    )
    live(
        "announced", "Резерв на наступний тиждень", days=(12, 14), opens=market.at(5), closes=market.at(6, 12)
    )

    details = Details(
        title="Резерв на кінець місяця", gate_opens_at=market.at(9), gate_closes_at=market.at(10, 12)
    )
    market.auctions["draft"] = draft_auction(details=details, actor=officer, now=now)


def need_for(first_date: date, last_date: date, peak_mw: int) -> list[HourNeed]:
    return [
        HourNeed(day, hour, peak_mw * PROFILE[hour - 1] * (100 if day.weekday() < 5 else 80) // 10_000)
        for day, hour in trading_hours(first_date, last_date)
    ]


def announce_demo(
    market: Market, name: str, need: list[HourNeed], details: Details, *, at: datetime
) -> Auction:
    officer = market.staff[Role.AUCTION_OFFICER]
    usual = Details(
        need=need, justification="Очікуваний дефіцит маневреної потужності за прогнозним балансом."
    )
    auction = market.auctions[name] = draft_auction(details=usual | details, actor=officer, now=at)
    announce(auction=auction, actor=officer, now=at)
    return auction


def send_offers(
    market: Market,
    auction: Auction,
    *,
    leave_out: Iterable[object] = (),
    steps_of: Callable[[Admission], list[Step]] | None = None,
) -> None:
    chance = random.Random(auction.title)
    at, steps_of = auction.gate[0], steps_of or partial(_round_steps, chance=chance)
    admitted = [each for each in admissions(auction, at=at).values() if not each.obstacles]
    for provider, admin in market.admins.items():
        drafts = [
            Draft(each.unit.code, "gas", steps_of(each))
            for each in admitted
            if each.unit.provider == provider
        ]
        at += timedelta(seconds=chance.randint(60, 400))
        if drafts and provider not in leave_out:
            submit_offers(auction_id=auction.pk, drafts=drafts, actor=admin, clock=lambda: at)  # noqa: B023 - called at once


def _round_steps(admission: Admission, *, chance: random.Random) -> list[Step]:
    """Two steps an hour, at round prices, so that there are ties."""
    steps, base = [], chance.choice(range(1800, 2700, 100))
    for (day, hour), need_mw in admission.limits.need_mw.items():
        volume = min(admission.limits.pmax_mw * 4 // 5, need_mw)
        price = 100 * (base + PROFILE[hour - 1] // 20 * 100 + chance.choice((0, 0, 100)))
        steps += [Step(day, hour, price, volume * 2 // 3), Step(day, hour, price + 400_00, volume // 3)]
    return steps
