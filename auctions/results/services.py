"""Clearing an auction, publishing its results, and making them final (5.2–5.4)."""

from collections.abc import Mapping
from datetime import datetime
from uuid import UUID

from django.db import transaction
from django.utils.translation import gettext as _

from auctions.details.events import PUBLISH_RESULTS
from auctions.details.models import Auction, Status
from auctions.details.selectors import require_announced, traders_to_tell
from auctions.offers import events as offer_events
from auctions.offers.opening import exclusions_at_closure, open_offers, sign_closing
from auctions.offers.selectors import outage_at_closure, standing_offers
from auctions.results import events
from auctions.results.awards import announce_final
from auctions.results.disclosure import disclose
from auctions.results.models import Finality, Publication, Result
from auctions.results.selectors import published_results, results_of
from auctions.rules import outcome_json
from auctions.rules.outcome import Outcome, Rulings, clear_offers
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.accounts.selectors import members_with, staff_with
from core.audit.services import record
from core.db.locks import locked
from core.deadlines import services as deadlines
from core.installation.uptime import LONGEST_GAP, last_alive_at
from core.keys import keyring
from core.rules import formats
from core.rules.refusals import OutOfOrder
from core.rules.trading_time import TradingHour


def open_and_clear(
    *, auction: Auction, at: datetime, actor: User | None = None, rejections: Mapping[str, str] | None = None
) -> Result:
    """Once, after the gate has closed, with the auction locked. `rejections` are a paper auction's, by unit."""
    sign_closing(auction)
    offers = open_offers(auction)
    auction.opened_at = at
    auction.save(update_fields=["opened_at"])
    record(offer_events.OPENED, subject=auction, actor=actor, now=at)

    exclusions = exclusions_at_closure(auction, offers, closed_at=auction.gate[1]) | dict(rejections or {})
    for version in (
        standing_offers()
        .filter(auction=auction, unit__code__in=exclusions)
        .defer("sealed")
        .select_related("unit")
    ):
        traders = members_with(Permission.TRADE, company_ids=[version.unit.provider_id])
        reason = exclusions[version.unit.code]
        record(offer_events.EXCLUDED, subject=version, actor=actor, now=at, reason=reason, notify=traders)
    result = _store(
        auction, clear_offers(auction.need, offers, Rulings(exclusions)), version=1, reason="", at=at
    )

    officers = staff_with(Permission.RUN_AUCTIONS)
    if not report_outage(auction=auction, now=at) and last_alive_at():
        # An outage that hasn't ended yet is certain only a little later.
        deadlines.start(events.OUTAGE_CHECK, subject=auction, due_at=at + LONGEST_GAP, now=at)
    record(events.CLEARED, subject=auction, actor=actor, now=at, notify=officers, due_at=auction.results_at)
    return result


def report_outage(*, auction: Auction, now: datetime) -> bool:
    """Tell the officers if the platform was down when the gate closed."""
    if was_down := outage_at_closure(auction, now=now) is not None:
        officers = staff_with(Permission.RUN_AUCTIONS)
        record(events.CLOSED_IN_OUTAGE, subject=auction, actor=None, now=auction.gate[1], notify=officers)
    return was_down


@transaction.atomic
def publish_results(*, auction: Auction, actor: User, now: datetime) -> Result:
    require(actor, Permission.RUN_AUCTIONS)
    result = result_to_publish(locked(auction), now=now)
    _publish(auction, result, actor=actor, now=now)
    return result


def result_to_publish(auction: Auction, *, now: datetime) -> Result:
    status = auction.status(now)
    if status in (Status.RESULTS_PUBLISHED, Status.FINAL):
        raise OutOfOrder("already_published", _("The results are already published."), clause="5.4")
    require_announced(status, clause="5.4")
    if status != Status.CLOSED:
        message = _("There are no results before the gate closes, on %s.") % formats.moment(auction.gate[1])
        raise OutOfOrder("gate_not_closed", message, clause="5.4")
    result = results_of(auction).last()
    if result is None:
        raise OutOfOrder("not_cleared", _("The offers haven't been opened and cleared yet."), clause="5.2")
    return result


def publish_if_set_to(*, auction: Auction, now: datetime) -> None:
    """With the auction locked. An outage at closure, or a delay into delivery, is for an officer to judge.

    A late timer publishes at the true time, since a backdated publication would eat the appeal period.
    """
    if not auction.publishes_itself or auction.status(now) != Status.CLOSED:
        return
    result = results_of(auction).last()
    delivery_at = TradingHour(*auction.need[0][:2]).starts_at
    is_overtaken = (auction.results_at or auction.gate[1]) + LONGEST_GAP < delivery_at <= now
    if result and not is_overtaken and not outage_at_closure(auction, now=now):
        _publish(auction, result, actor=None, now=now)


def clear_again(auction: Auction, rulings: Rulings) -> Outcome:
    """What these rulings would give. Nothing is stored."""
    return clear_offers(auction.need, open_offers(auction), rulings)


def publish_correction(
    *, auction: Auction, rulings: Rulings, reason: str, actor: User, now: datetime
) -> Result:
    """With the auction locked: the next version of published results, with a new appeal period."""
    if auction.status(now) == Status.FINAL:
        assert auction.appeal_due_at
        make_final(auction=auction, at=auction.appeal_due_at)
    version = auction.results.count() + 1
    result = _store(auction, clear_again(auction, rulings), version=version, reason=reason, at=now)
    _publish(auction, result, actor=actor, now=now)
    return result


def make_final(*, auction: Auction, at: datetime) -> None:
    """With the auction locked, once the latest appeal period has ended. A second call does nothing."""
    results = list(published_results(auction))
    if hasattr(results[-1], "finality"):
        return
    if auction.first_final_at is None:
        auction.first_final_at = at
        auction.save(update_fields=["first_final_at"])
    for result in results:
        if not hasattr(result, "disclosure"):
            disclose(result, at=at)
    Finality.objects.create(result=results[-1], final_at=at)
    record(
        events.FINAL,
        subject=auction,
        actor=None,
        now=at,
        notify=members_with(Permission.TRADE, company_ids=_bidder_ids(auction)),
    )
    announce_final(results[-1], at=at)


def _store(auction: Auction, outcome: Outcome, *, version: int, reason: str, at: datetime) -> Result:
    result = Result(auction=auction, version=version, reason=reason, cleared_at=at)
    result.sealed = keyring().seal(outcome_json.dump(outcome), context=f"result {result.pk}")
    result.save(force_insert=True)
    return result


def _publish(auction: Auction, result: Result, *, actor: User | None, now: datetime) -> None:
    Publication.objects.create(result=result, published_at=now)
    for deadline in deadlines.running(auction, PUBLISH_RESULTS):
        deadlines.meet(deadline, now=now)
    for deadline in deadlines.running(auction, events.APPEAL_PERIOD, events.CHECK_RESULTS):
        deadlines.drop(deadline, now=now)
    until, url = auction.appeals_until, result.get_absolute_url()
    auction.appeal_deadline = deadlines.start(events.APPEAL_PERIOD, subject=auction, due_at=until, now=now)
    auction.save(update_fields=["appeal_deadline"])
    for company_id in _bidder_ids(auction):
        deadlines.start(
            events.CHECK_RESULTS, subject=auction, company_id=company_id, due_at=until, now=now, url=url
        )
    if auction.first_final_at or not auction.edition.sealed_until_final:
        disclose(result, at=now)
    record(
        events.PUBLISHED if result.version == 1 else events.CORRECTED,
        subject=result,
        actor=actor,
        now=now,
        reason=result.reason,
        notify=traders_to_tell(auction),
        due_at=auction.appeal_due_at,
    )


def _bidder_ids(auction: Auction) -> set[UUID]:
    return set(auction.offer_versions.values_list("unit__provider", flat=True))
