"""An appeal that waits for its answer, and one that was upheld with corrected results."""

from auctions.appeals.rulings import Changes
from auctions.appeals.services import file_appeal
from auctions.appeals.upholding import preview_correction, uphold_appeal
from auctions.awards.selectors import outcome_of
from auctions.details.drafts import Details
from auctions.results.services import publish_results
from config.demo.auctions import MINUTE, announce_demo, need_for, send_offers
from config.demo.market import Market
from core.accounts.roles import Role
from core.deadlines.sweep import sweep
from core.rules.trading_time import TradingHour


def add_appeals(market: Market) -> None:
    published = market.auctions["published"]
    file_appeal(
        auction=published,
        units=["LELEKA"],
        hours=[TradingHour(published.period[0], hour) for hour in (18, 19, 20)],
        grounds="У вечірні години нашу пропозицію акцептовано частково. Просимо перевірити пропорційний розподіл за однакової ціни.",
        actor=list(market.admins.values())[1],
        now=market.now - 90 * MINUTE,
    )
    _add_upheld(market)


def _add_upheld(market: Market) -> None:
    officer, now = market.staff[Role.AUCTION_OFFICER], market.now
    details = Details(
        title="Резерв на ранковий максимум",
        gate_opens_at=now - 360 * MINUTE,
        gate_closes_at=now - 240 * MINUTE,
    )
    need = need_for(market.day(1), market.day(1), 600)[6:11]
    auction = announce_demo(market, "corrected", need, details, at=now - 380 * MINUTE)
    send_offers(market, auction)
    sweep(now=auction.gate[1])
    result = publish_results(auction=auction, actor=officer, now=now - 220 * MINUTE)

    appellant, admin = next(iter(market.admins.items()))
    rivals = [row for row in outcome_of(result).rows() if row.bidder.provider_id != str(appellant.pk)]
    unit = max(rivals, key=lambda row: row.accepted_mw).bidder.unit
    grounds = f"Одиниця {unit} на день надання послуги перебуває в плановому ремонті."
    appeal = file_appeal(auction=auction, grounds=grounds, actor=admin, now=now - 170 * MINUTE)
    preview = preview_correction(
        appeal=appeal,
        changes=Changes(exclude=[unit]),
        reason=f"Одиниця {unit} перебуває в плановому ремонті й не може надати послугу.",
        answer="Підстави підтверджено графіком ремонтів. Пропозицію виключено, результати визначено повторно.",
        actor=officer,
        now=now - 60 * MINUTE,
    )
    uphold_appeal(appeal=appeal, proposal=preview.proposal, actor=officer, now=now - 60 * MINUTE)
