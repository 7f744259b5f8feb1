"""Clearing an auction, publishing its results, and making them final (5.2–5.4)."""

from collections.abc import Mapping
from datetime import date, datetime, timedelta
from functools import partial
from uuid import UUID

from django.db import transaction
from django.utils import translation
from django.utils.translation import gettext as _

from auctions.awards.binding import announce_awards
from auctions.awards.models import Finality, Publication, Result
from auctions.awards.selectors import outcome_of, published_results, results_of
from auctions.details.checklist import expiry_faults
from auctions.details.events import PUBLISH_RESULTS
from auctions.details.models import Auction, Status
from auctions.details.selectors import outage_at_closure, require_announced, traders_to_tell
from auctions.offers import events as offer_events
from auctions.offers.models import OfferVersion
from auctions.offers.opening import exclusions_at_closure, open_offers, sign_closing
from auctions.offers.reasons import in_readers_language
from auctions.offers.selectors import offers_are_public, standing_offers
from auctions.results import events
from auctions.results.clashes import clashes
from auctions.results.disclosure import disclose
from auctions.results.leaving import report_weakened
from auctions.results.reach import unreached
from auctions.results.telling import outcomes
from auctions.rules import outcome_json
from auctions.rules.outcome import Outcome, Rulings, clear_offers
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.accounts.selectors import members_with, staff_with
from core.audit.services import record
from core.cautions import caution, together
from core.db.locks import lock, locked
from core.deadlines import services as deadlines
from core.deadlines.outages import true_due_at
from core.deadlines.selectors import working_calendar
from core.installation.uptime import LONGEST_GAP, last_alive_at
from core.keys import keyring
from core.notices.services import send_notices
from core.rules import formats, terms
from core.rules.refusals import Fault, OutOfOrder
from core.rules.trading_time import TradingHour, kyiv_date

_PUBLISHING = "publishing results"
"""Publications take turns, so that of two at once the second sees the first. It comes before settlements' locks."""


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
        _tell_of_exclusion(auction, version, exclusions[version.unit.code], actor=actor, at=at)
    result = _store(
        auction, clear_offers(auction.need, offers, Rulings(exclusions)), version=1, reason="", at=at
    )

    if not report_outage(auction=auction, now=at) and last_alive_at():
        # An outage that hasn't ended yet is certain only a little later.
        deadlines.start(events.OUTAGE_CHECK, subject=auction, due_at=at + LONGEST_GAP, now=at)
    officers = () if will_publish_itself(auction, now=at) else staff_with(Permission.RUN_AUCTIONS)
    record(events.CLEARED, subject=auction, actor=actor, now=at, notify=officers, due_at=auction.results_at)
    return result


def _tell_of_exclusion(
    auction: Auction, version: OfferVersion, reason: str, *, actor: User | None, at: datetime
) -> None:
    record(offer_events.EXCLUDED, subject=version, actor=actor, now=at, reason=reason)
    for trader in members_with(Permission.TRADE, company_ids=[version.unit.provider_id]):
        with translation.override(trader.language):
            told = in_readers_language(auction, {trader: reason})[trader]
        send_notices(offer_events.EXCLUDED.code, to=[trader], subject=version, now=at, reason=told)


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
    with together():
        caution([*_report_clashes(auction, outcome_of(result), since=now, now=now), *_lateness(auction, now)])
        _publish(auction, result, actor=actor, now=now)
    return result


def _lateness(auction: Auction, now: datetime) -> list[Fault]:
    faults = list(expiry_faults(auction))
    if begun := unreached(auction, now):
        message = _("Hours that have begun get no award: %s.") % str(begun)
        faults.append(Fault(code="hours_begun", message=message, clause="5.3"))
    return faults


def _report_clashes(auction: Auction, outcome: Outcome, *, since: datetime, now: datetime) -> list[Fault]:
    lock(_PUBLISHING)
    is_public = offers_are_public(auction, now=now)
    as_of = now + timedelta.resolution
    if found := clashes(auction, outcome, since=since, as_of=as_of, is_public=is_public, for_staff=True):
        record(
            events.OVERSOLD, subject=auction, actor=None, now=now, notify=staff_with(Permission.RUN_AUCTIONS)
        )
    return found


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
    """With the auction locked. An officer must judge an outage at closure, a delay into delivery, or a clash.

    A late timer publishes at the true time, since a backdated publication would eat the appeal period.
    """
    if not auction.publishes_itself or auction.status(now) != Status.CLOSED:
        return
    result = results_of(auction).last()
    delivery_at = TradingHour(*auction.need[0][:2]).starts_at
    is_overtaken = (auction.results_at or auction.gate[1]) + LONGEST_GAP < delivery_at <= now
    if not result or is_overtaken or outage_at_closure(auction, now=now) or expiry_faults(auction):
        return
    if not _report_clashes(auction, outcome_of(result), since=now, now=now):
        _publish(auction, result, actor=None, now=now)


def will_publish_itself(auction: Auction, *, now: datetime) -> bool:
    """As far as can be told yet. Envelopes wait for an officer to open them."""
    if not (auction.publishes_itself and auction.opened_at):
        return auction.publishes_itself and not auction.is_on_paper
    if outage_at_closure(auction, now=now) or expiry_faults(auction):
        return False
    outcome, is_public = (
        outcome_of(results_of(auction).latest("version")),
        offers_are_public(auction, now=now),
    )
    return not clashes(
        auction, outcome, since=now, as_of=now + timedelta.resolution, is_public=is_public, for_staff=True
    )


def clear_again(auction: Auction, rulings: Rulings) -> Outcome:
    """What these rulings would give. Nothing is stored."""
    return clear_offers(auction.need, open_offers(auction), rulings)


def publish_correction(
    *,
    auction: Auction,
    rulings: Rulings,
    reason: str,
    actor: User,
    now: datetime,
    forfeits: Mapping[str, str] | None = None,
) -> Result:
    """With the auction locked: the next version of published results, with a new appeal period."""
    assert auction.appeal_deadline
    lock(_PUBLISHING)
    if (due_at := true_due_at(auction.appeal_deadline)) <= now:
        make_final(auction=auction, at=due_at)
    version, outcome = auction.results.count() + 1, clear_again(auction, rulings)
    _report_clashes(auction, outcome, since=correction_stands_since(auction, now=now), now=now)
    result = _store(auction, outcome, version=version, reason=reason, at=now, forfeits=forfeits)
    _publish(auction, result, actor=actor, now=now)
    return result


def correction_stands_since(auction: Auction, *, now: datetime) -> datetime:
    """Of one published now: at once, but after final results only when its own appeal period ends."""
    assert auction.appeal_deadline
    if not auction.first_final_at and now < true_due_at(auction.appeal_deadline):
        return now
    due_at = working_calendar().due_at(_appeal_event_date(auction, now), terms.APPEAL)
    return max(due_at, auction.appeals_until or due_at)


def _appeal_event_date(auction: Auction, now: datetime) -> date:
    """Providers look for the results when the details say, so early ones don't shorten the term."""
    return kyiv_date(max(now, auction.results_at or now))


def make_final(*, auction: Auction, at: datetime) -> None:
    """With the auction locked, once the latest appeal period has ended. A second call does nothing."""
    results = list(published_results(auction))
    if hasattr(results[-1], "finality"):
        return
    if auction.first_final_at is None:
        auction.first_final_at = at
        auction.save(update_fields=["first_final_at"])
    sealed = [result for result in results if not hasattr(result, "disclosure")]
    for result in sealed:
        disclose(result, at=at)
    if sealed:
        # Neither could be told while the awards were sealed.
        report_weakened(auction, now=at)
        _report_clashes(auction, outcome_of(results[-1]), since=results[-1].publication.published_at, now=at)
    Finality.objects.create(result=results[-1], final_at=at)
    record(
        events.FINAL,
        subject=auction,
        actor=None,
        now=at,
        notify=members_with(Permission.TRADE, company_ids=_bidder_ids(auction)),
        figures=outcomes(auction),
    )
    announce_awards(auction, at=at)


def _store(
    auction: Auction,
    outcome: Outcome,
    *,
    version: int,
    reason: str,
    at: datetime,
    forfeits: Mapping[str, str] | None = None,
) -> Result:
    result = Result(
        auction=auction, version=version, reason=reason, forfeits=dict(forfeits or {}), cleared_at=at
    )
    result.sealed = keyring().seal(outcome_json.dump(outcome), context=f"result {result.pk}")
    result.save(force_insert=True)
    return result


def _publish(auction: Auction, result: Result, *, actor: User | None, now: datetime) -> None:
    Publication.objects.create(result=result, published_at=now)
    for deadline in deadlines.running(auction, PUBLISH_RESULTS):
        deadlines.meet(deadline, now=now)
    for deadline in deadlines.running(auction, events.APPEAL_PERIOD, events.CHECK_RESULTS):
        deadlines.drop(deadline, now=now)
    start = partial(
        deadlines.start, subject=auction, event_date=_appeal_event_date(auction, now), due_at=auction.appeals_until,
        outlasts_outage=auction.outage_extends_appeals, now=now,
    )  # fmt: skip
    auction.appeal_deadline = start(events.APPEAL_PERIOD)
    auction.save(update_fields=["appeal_deadline"])
    for company_id in _bidder_ids(auction):
        start(events.CHECK_RESULTS, company_id=company_id, url=result.get_absolute_url())
    if auction.first_final_at or not auction.edition.sealed_until_final:
        disclose(result, at=now)
        if result.version == 1:
            caution(report_weakened(auction, now=now))
    record(
        events.PUBLISHED if result.version == 1 else events.CORRECTED,
        subject=result,
        actor=actor,
        now=now,
        reason=result.reason,
        notify=traders_to_tell(auction),
        due_at=auction.appeal_due_at,
        figures=outcomes(auction),
    )
    announce_awards(auction, at=now)


def _bidder_ids(auction: Auction) -> set[UUID]:
    return set(auction.offer_versions.values_list("unit__provider", flat=True))
