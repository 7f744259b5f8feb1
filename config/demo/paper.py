"""A paper auction whose gate has closed, with envelopes waiting to be entered."""

from auctions.details.drafts import Details
from auctions.details.models import Venue
from auctions.offers.admission import admissions
from auctions.paper.desk import register_envelope, register_representative
from auctions.paper.opening import open_envelope
from auctions.paper.selectors import auction_day
from config.demo.auctions import MINUTE, announce_demo, need_for
from config.demo.market import Market
from core.accounts.roles import Role
from core.rules.trading_time import day_start


def add_paper_auction(market: Market) -> None:
    officer, closes_at = market.staff[Role.AUCTION_OFFICER], market.now - 15 * MINUTE
    address = "м. Вигадане, вул. Прикладна, 1, зала засідань"
    details = Details(
        title="Резерв на вечір, аукціон із конвертами",
        venue=Venue.PAPER,
        place=address,
        offer_address=address,
        gate_opens_at=closes_at - 120 * MINUTE,
        gate_closes_at=closes_at,
    )
    need = need_for(market.day(1), market.day(1), 300)[17:21]
    auction = announce_demo(market, "paper", need, details, at=closes_at - 180 * MINUTE)
    admitted = admissions(auction, at=closes_at).values()
    units = {each.unit.provider: each.unit for each in admitted if not each.obstacles}
    envelopes = []
    for number, (provider, unit) in enumerate(list(units.items())[:3], 1):
        at = max(closes_at - (50 - 10 * number) * MINUTE, day_start(auction_day(auction)))
        person = register_representative(
            auction=auction,
            provider=provider,
            name="Уповноважена особа ПДП",
            authority=f"Довіреність № {number}",
            passport_seen=True,
            actor=officer,
            now=at,
        )
        envelopes.append(register_envelope(representative=person, unit=unit, actor=officer, now=at))
    for envelope in envelopes[:2]:
        open_envelope(envelope=envelope, actor=officer, now=closes_at + 5 * MINUTE)
