"""Announcing an auction, amending it, cancelling it, and admitting coal units."""

from collections.abc import Callable
from copy import copy
from datetime import datetime

from django.db import transaction
from django.utils.translation import gettext as _

from auctions.details import events
from auctions.details.checklist import blockers
from auctions.details.document import changed_fields, details_document
from auctions.details.doubts import doubts, new_doubts
from auctions.details.drafts import Details, apply_details, lock_draft
from auctions.details.models import Auction, CoalFinding, Status
from auctions.details.selectors import require_announced, traders_to_tell
from auctions.rules.documents import Document
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.accounts.selectors import members_with
from core.audit.services import record
from core.cautions import caution, together
from core.db.locks import lock, locked
from core.deadlines import services as deadlines
from core.installation.uptime import LONGEST_GAP
from core.rules import formats
from core.rules.plant import DesignFuel
from core.rules.refusals import BadInput, Fault, OutOfOrder, required_text
from core.rules.trading_time import kyiv_date
from providers.register.models import Unit
from providers.register.selectors import declarations_at

_amendment_listeners: list[Callable[..., None]] = []
_cancellation_listeners: list[Callable[[Auction], None]] = []


def on_amendment(listener: Callable[..., None]) -> None:
    """In a `timers.py`: `listener(*, before, auction, now)` runs in the amendment's transaction, under its lock."""
    _amendment_listeners.append(listener)


def on_cancellation(listener: Callable[[Auction], None]) -> None:
    """The same for a cancellation."""
    _cancellation_listeners.append(listener)


@transaction.atomic
def announce(*, auction: Auction, actor: User, now: datetime) -> None:
    lock_draft(auction, actor)
    _require_complete(auction, now)
    with together():
        caution(doubts(auction, now=now))
        publish_details(auction, actor=actor, now=now)


def publish_details(auction: Auction, *, actor: User | None, now: datetime) -> None:
    """Of a locked draft that nothing blocks. `actor` is None for a timer."""
    lock("auction numbers")
    year = kyiv_date(now).year
    auction.number = f"{year}-{Auction.objects.filter(number__startswith=f'{year}-').count() + 1:03d}"
    auction.published_at = now
    auction.save()
    document = details_document(auction, version=1, reason="", now=now)
    auction.versions.create(number=1, document=document, published_at=now)
    traders = _set_timers(auction, now)
    record(
        events.ANNOUNCED, subject=auction, actor=actor, now=now, notify=traders, due_at=auction.gate_closes_at
    )


@transaction.atomic
def amend(
    *, auction: Auction, details: Details, reason: str, actor: User, clock: Callable[[], datetime]
) -> None:
    """Publish changed details (3.5). The clock is read under the lock, so no receipt can be later than this."""
    require(actor, Permission.RUN_AUCTIONS)
    locked(auction)
    now, before = clock(), copy(auction)
    document, changed = apply_amendment(auction, details, reason=reason, actor=actor, now=now)
    caution(new_doubts(before, auction, now=now))
    reason = document["reason"]
    auction.save()
    auction.versions.create(number=document["version"], reason=reason, document=document, published_at=now)
    for listener in _amendment_listeners:
        listener(before=before, auction=auction, now=now)
    record(
        events.AMENDED, subject=auction, actor=actor, now=now, reason=reason, details={"fields": changed},
        notify=_set_timers(auction, now), due_at=auction.gate_closes_at,
    )  # fmt: skip


def apply_amendment(
    auction: Auction, details: Details, *, reason: str, actor: User, now: datetime
) -> tuple[Document, list[str]]:
    """Check and set the changes without saving. Gives the next version of the details, and what differs in it."""
    clause = auction.edition.clauses.amendment
    require_gate_ahead(auction, now, clause)
    reason = required_text(
        reason, field="reason", message=_("Give the reason, which will be published."), clause=clause
    )
    fixed = {
        "edition_code": _("An auction keeps its edition for good."),
        "venue": _("An announced auction can't move between online and paper."),
    }
    if auction.status(now) == Status.OPEN:
        fixed["gate_opens_at"] = _("The gate has opened already.")
    faults = [
        Fault(code="cannot_change", message=message, field=name, clause=clause)
        for name, message in fixed.items()
        if name in details and details.get(name) != getattr(auction, name)
    ]
    if faults:
        raise BadInput("invalid", _("The details were not saved."), faults=faults)

    apply_details(auction, details, actor=actor)
    _require_complete(auction, now)
    last = auction.versions.latest("number")
    document = details_document(auction, version=last.number + 1, reason=reason, now=now)
    if not (changed := changed_fields(last.document, document)):
        raise BadInput("nothing_changed", _("These are the details that are already published."))
    return document, changed


@transaction.atomic
def cancel(*, auction: Auction, reason: str, actor: User, now: datetime) -> None:
    """Possible until the results are published. Offers that haven't been opened stay sealed for good."""
    require(actor, Permission.RUN_AUCTIONS)
    status = locked(auction).status(now)
    clause = auction.edition.clauses.amendment
    if status not in (Status.ANNOUNCED, Status.OPEN, Status.CLOSED):
        message = _("Only an announced auction without published results can be cancelled. This one is: %s.")
        raise OutOfOrder("cannot_cancel", message % status.label, clause=clause)
    reason = required_text(
        reason, field="reason", message=_("Give the reason, which will be published."), clause=clause
    )
    auction.cancelled_at, auction.cancellation_reason = now, reason
    auction.save()
    for deadline in deadlines.running(auction):
        deadlines.drop(deadline, now=now)
    for listener in _cancellation_listeners:
        listener(auction)
    record(
        events.CANCELLED,
        subject=auction,
        actor=actor,
        now=now,
        reason=reason,
        notify=traders_to_tell(auction),
    )


@transaction.atomic
def find_coal_short(
    *, auction: Auction, unit: Unit, grounds: str, actor: User, now: datetime, stock_days: int | None = None
) -> CoalFinding:
    """Admit a coal unit to this auction, because its stock is critically low or can't be used (3.11)."""
    require(actor, Permission.RUN_AUCTIONS)
    edition = locked(auction).edition
    clause = edition.clauses.admission
    if auction.published_at:
        require_gate_ahead(auction, now, clause)
        if auction.status(now) == Status.OPEN:
            message = _("A coal unit is admitted before the auction, and this one's gate opened on %s.")
            opened_at = max(auction.gate[0], auction.published_at)
            raise OutOfOrder("auction_begun", message % formats.moment(opened_at), clause=clause)
    grounds = required_text(grounds, field="grounds", message=_("Say what was found."), clause=clause)
    declaration = declarations_at(now, unit_ids=[unit.pk]).get(unit.pk)
    if declaration is None or declaration.design_fuel != DesignFuel.COAL:
        raise BadInput("not_a_coal_unit", _("%s is not declared as a coal unit.") % unit, clause=clause)
    if auction.coal_findings.filter(unit=unit).exists():
        raise OutOfOrder("already_admitted", _("%s is already admitted.") % unit, clause=clause)
    if edition.coal_stock_days is not None and (stock_days is None or stock_days > edition.coal_stock_days):
        message = _("This edition admits a coal unit only with at most %s days of coal at minimum load.")
        fault = Fault(
            code="too_much_coal", message=message % edition.coal_stock_days, field="stock_days", clause=clause
        )
        raise BadInput("invalid", _("The unit was not admitted."), faults=[fault])
    finding = auction.coal_findings.create(unit=unit, grounds=grounds, stock_days=stock_days, found_at=now)
    # A draft is staff's secret; its announcement tells the provider in any case.
    traders = members_with(Permission.TRADE, company_ids=[unit.provider_id] if auction.published_at else [])
    record(
        events.COAL_FOUND, subject=auction, actor=actor, now=now, reason=f"{unit}: {grounds}", notify=traders
    )
    return finding


def _require_complete(auction: Auction, now: datetime) -> None:
    if faults := blockers(auction, now=now):
        message = _("The details can't be published yet.")
        raise BadInput("details_incomplete", message, clause=auction.edition.clauses.details, faults=faults)


def require_gate_ahead(auction: Auction, now: datetime, clause: str) -> None:
    status = auction.status(now)
    require_announced(status, clause=clause)
    if status not in (Status.ANNOUNCED, Status.OPEN):
        message = _("This was possible only until the gate closed, on %s.") % formats.moment(auction.gate[1])
        raise OutOfOrder("gate_closed", message, clause=clause)


def _set_timers(auction: Auction, now: datetime) -> list[User]:
    """Start the auction's timers afresh from its details, and return the traders whom they concern."""
    opens_at, closes_at = auction.gate
    for deadline in deadlines.running(auction):
        # A gate that has just opened must still be told of.
        if not (deadline.term is events.GATE_OPENING and deadline.has_passed(now)):
            deadlines.drop(deadline, now=now)
    if opens_at > now:
        deadlines.start(events.GATE_OPENING, subject=auction, due_at=opens_at, now=now)
    deadlines.start(events.GATE_CLOSURE, subject=auction, due_at=closes_at, now=now)
    # Only after LONGEST_GAP is it certain that the platform was up when the gate closed.
    earliest = closes_at + LONGEST_GAP if auction.publishes_itself else closes_at
    deadlines.start(
        events.PUBLISH_RESULTS, subject=auction, due_at=max(auction.results_at or earliest, earliest), now=now
    )
    traders = list(traders_to_tell(auction))
    for company_id in {trader.company_id for trader in traders}:
        deadlines.start(events.SEND_OFFERS, subject=auction, company_id=company_id, due_at=closes_at, now=now)
    return traders
