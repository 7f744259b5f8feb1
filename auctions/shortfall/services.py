"""Auctioning a shortfall again, and keeping the officer's task true. A rerun is locked before its source."""

from collections.abc import Iterable
from datetime import datetime
from typing import NamedTuple

from django.db import transaction
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _

from auctions.details.drafts import Details, change_draft, draft_auction
from auctions.details.models import Auction
from auctions.details.repeating import lasting_details
from auctions.details.services import announce
from auctions.rules.shortfall import (
    TIME_TO_DELIVERY,
    TIME_TO_RESULTS,
    last_chance_at,
    starts_at,
    usual_closure,
)
from auctions.shortfall import events
from auctions.shortfall.selectors import Shortfall, mwh, shortfall_of
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.accounts.selectors import staff_with
from core.audit.services import record
from core.cautions import caution, together
from core.db.locks import lock, locked
from core.deadlines import services as deadlines
from core.notices.figures import Figures
from core.rules import formats
from core.rules.refusals import BadInput, Fault, OutOfOrder, required_text


class Rerun(NamedTuple):
    auction: Auction
    is_new: bool


@transaction.atomic
def auction_again(
    *,
    auction: Auction,
    actor: User,
    now: datetime,
    gate_opens_at: datetime | None = None,
    gate_closes_at: datetime | None = None,
    announces: bool = False,
) -> Rerun:
    """A draft for exactly what is uncovered and can still be bought. Asking again brings that draft up to date."""
    require(actor, Permission.RUN_AUCTIONS)
    for draft_id in auction.reruns.filter(published_at=None).values_list("pk", flat=True):
        lock(draft_id)
    shortfall = open_shortfall(locked(auction), now=now)
    with together():
        details = _need_and_times(shortfall, gate_opens_at or now, gate_closes_at)
        if draft := shortfall.draft:
            change_draft(auction=draft, details=details, actor=actor, now=now)
        else:
            details = lasting_details(auction) | _texts(auction) | details
            draft = draft_auction(details=details, actor=actor, now=now)
            draft.shortfall_of = auction
            draft.save(update_fields=["shortfall_of"])
        if announces:
            announce(auction=draft, actor=actor, now=now)
    return Rerun(draft, is_new=draft not in shortfall.reruns)


@transaction.atomic
def leave_uncovered(*, auction: Auction, reason: str, actor: User, now: datetime) -> None:
    """Ends the task. The shortfall can still be auctioned, and a correction raises the task again."""
    require(actor, Permission.RUN_AUCTIONS)
    open_shortfall(locked(auction), now=now)
    reason = required_text(reason, field="reason", message=_("Say why it isn't bought."))
    for task in deadlines.running(auction, events.COVER):
        deadlines.meet(task, now=now)
    record(events.LEFT, subject=auction, actor=actor, now=now, reason=reason)


def open_shortfall(auction: Auction, *, now: datetime) -> Shortfall:
    if not auction.appeal_deadline_id:
        raise OutOfOrder("no_results", _("The results have not been published."), clause="5.4")
    shortfall = shortfall_of(auction, now=now)
    if not shortfall.uncovered:
        raise OutOfOrder("no_shortfall", _("The results leave nothing uncovered that could be bought."))
    if not shortfall.unasked:
        numbers = ", ".join(each.number for each in shortfall.announced)
        raise OutOfOrder("already_auctioned", _("The shortfall is already auctioned, in № %s.") % numbers)
    if not shortfall.need:
        raise OutOfOrder(
            "hours_passed", _("The uncovered hours have passed, or begin too soon for an auction.")
        )
    return shortfall


def usual_gate_closure(shortfall: Shortfall, *, opens_at: datetime) -> datetime:
    opened_at, closed_at = shortfall.auction.gate
    opens_at = max(opens_at, shortfall.now)
    first = next((hour for hour in shortfall.need if opens_at < last_chance_at(hour)), shortfall.need[-1])
    return usual_closure(first, opens_at=opens_at, length=closed_at - opened_at)


def follow_shortfall(auction: Auction, *, now: datetime, tells: bool = True) -> Shortfall:
    """With the auction locked: there is a task exactly while something uncovered can still be bought."""
    shortfall = shortfall_of(auction, now=now)
    for task in deadlines.running(auction, events.COVER):
        (deadlines.meet if shortfall.announced and not shortfall.need else deadlines.drop)(task, now=now)
    if need := shortfall.need:
        # Once the first hour is lost, the term is for the last, rather than a new one every hour.
        due_at = last_chance_at(need[-1] if shortfall.passed_mwh else need[0])
        url = reverse("shortfall", args=[auction.pk])
        deadlines.start(events.COVER, subject=auction, due_at=due_at, url=url, now=now)
        if tells:
            record(
                events.FOUND, subject=auction, actor=None, now=now, notify=staff_with(Permission.RUN_AUCTIONS),
                due_at=due_at, figures=Figures({"need_mwh": shortfall.need_mwh}, by_company={}),
            )  # fmt: skip
    return shortfall


def report_excess(shortfall: Shortfall, *, now: datetime) -> None:
    """A correction changes no other auction, so the officers decide whether to amend or cancel it."""
    for rerun in shortfall.reruns:
        if faults := shortfall.excess_of(rerun):
            caution(faults)
            officers = staff_with(Permission.RUN_AUCTIONS)
            record(events.OVERBOUGHT, subject=rerun, actor=None, now=now, notify=officers)
        if rerun.appeal_deadline_id:
            report_excess(shortfall_of(rerun, now=now), now=now)


def recount_soon(auctions: Iterable[Auction], *, now: datetime) -> None:
    """Their tasks and those of all their reruns, by timer, since their locks can't be taken after the caller's."""
    for auction in auctions:
        if auction.appeal_deadline_id:
            deadlines.start(events.RECOUNT, subject=auction, due_at=now, now=now)
            recount_soon(auction.reruns.all(), now=now)


def _need_and_times(shortfall: Shortfall, opens_at: datetime, closes_at: datetime | None) -> Details:
    closes_at = closes_at or usual_gate_closure(shortfall, opens_at=opens_at)
    results_at = closes_at + TIME_TO_RESULTS
    need = [hour for hour in shortfall.need if starts_at(hour) >= closes_at + TIME_TO_DELIVERY]
    if closes_at <= max(opens_at, shortfall.now):
        raise _wrong_gate(_("The gate must close after it opens, and later than now."))
    if not need:
        raise _wrong_gate(_("Every uncovered hour would begin before the results. Close the gate sooner."))
    if lost := mwh(shortfall.unasked) - mwh(need):
        message = _("%s MW·h are left out: their hours begin before this auction could have its results.")
        caution([Fault(code="hours_begun", message=message % formats.number(lost), clause="5.3")])
    return Details(need=need, gate_opens_at=opens_at, gate_closes_at=closes_at, results_at=results_at)


def _wrong_gate(message: str) -> BadInput:
    return BadInput(
        "invalid", message, faults=[Fault(code="out_of_range", message=message, field="gate_closes_at")]
    )


@translation.override("uk")
def _texts(source: Auction) -> Details:
    """They go into the announcement and the record, so their language is the Procedure's."""
    why = _("The results of auction № %s left this need uncovered.") % source.number
    return Details(title=_("Shortfall of auction № %s") % source.number, justification=why)
