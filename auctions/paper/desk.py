"""Before the gate closes: registering representatives, and taking in their envelopes (3.10–3.12)."""

from datetime import datetime

from django.db import transaction
from django.utils.translation import gettext as _

from auctions.details.models import Auction
from auctions.offers.admission import admissions
from auctions.offers.services import require_open_gate
from auctions.paper import events
from auctions.paper.models import Envelope, Representative, State
from auctions.paper.selectors import auction_day
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.accounts.selectors import members_with
from core.audit.event import Event
from core.audit.services import record
from core.db.locks import locked
from core.rules import formats
from core.rules.refusals import BadInput, Fault, Forbidden, OutOfOrder, required_text
from core.rules.trading_time import kyiv_date
from providers.register.models import Provider, Unit


def lock_paper_auction(auction: Auction, actor: User) -> None:
    """Every step of a paper auction starts here, so they happen one at a time and none after the finish."""
    require(actor, Permission.RUN_AUCTIONS)
    require_unfinished(locked(auction))


def require_unfinished(auction: Auction) -> None:
    clauses = auction.edition.clauses
    if not (auction.is_on_paper and auction.published_at):
        raise OutOfOrder(
            "not_on_paper", _("This is only for an announced paper auction."), clause=clauses.paper
        )
    if auction.cancelled_at:
        message = _("The auction was cancelled on %s.") % formats.moment(auction.cancelled_at)
        raise OutOfOrder("cancelled", message, clause=clauses.amendment)
    if auction.opened_at:
        message = _("The opening was finished on %s.") % formats.moment(auction.opened_at)
        raise OutOfOrder("opening_finished", message, clause=clauses.opening)


@transaction.atomic
def register_representative(
    *,
    auction: Auction,
    provider: Provider,
    name: str,
    authority: str,
    passport_seen: bool,
    actor: User,
    now: datetime,
) -> Representative:
    _lock_desk(auction, actor)
    clause = auction.edition.clauses.admission
    name = required_text(name, field="name", message=_("Give the representative's full name."), clause=clause)
    message = _("Name the power of attorney or job description that was shown.")
    authority = required_text(authority, field="authority", message=message, clause=clause)
    if not passport_seen:
        raise _invalid(
            "passport_not_seen", _("A representative must show a passport."), "passport_seen", clause
        )
    if auction.representatives.filter(provider=provider, name=name).exists():
        raise _invalid("already_registered", _("This representative is registered already."), "name", clause)
    person = auction.representatives.create(
        provider=provider, name=name, authority=authority, registered_at=now
    )
    record(
        events.REPRESENTATIVE_REGISTERED,
        subject=person,
        actor=actor,
        now=now,
        details={"auction": auction.number},
    )
    return person


@transaction.atomic
def register_envelope(
    *,
    representative: Representative,
    unit: Unit,
    actor: User,
    now: datetime,
    handed_in_at: datetime | None = None,
) -> Envelope:
    """It replaces the unit's earlier envelope, which is then never opened."""
    auction, handed_in_at = representative.auction, handed_in_at or now
    _lock_desk(auction, actor)
    _require_hand_in_time(auction, handed_in_at, now=now)
    clauses = auction.edition.clauses
    if unit.provider_id != representative.provider_id:
        message = _("The unit is not of the company that this person represents.")
        raise _invalid("not_their_unit", message, "unit", clauses.envelope)
    admission = admissions(auction, at=handed_in_at, unit_ids=[unit.pk]).get(unit.code)
    if admission is None or admission.obstacles:
        message, faults = (
            _("The unit is not admitted to this auction."),
            admission.obstacles if admission else [],
        )
        raise Forbidden("not_admitted", message, clause=clauses.admission, faults=faults)

    earlier = auction.envelopes.filter(unit=unit)
    last = earlier.last()
    if last and handed_in_at < (last_step_at := last.taken_back_at or last.handed_in_at):
        message = _("This unit's last envelope was handed in or taken back later, on %s.")
        raise _invalid("not_the_latest", message % formats.moment(last_step_at), "handed_in_at", clauses.gate)
    earlier.filter(state=State.SEALED).update(state=State.REPLACED)
    envelope = auction.envelopes.create(
        unit=unit,
        serial=last.serial + 1 if last else 1,
        position=auction.envelopes.count(),
        representative=representative,
        handed_in_at=handed_in_at,
        registered_at=now,
    )
    _tell(events.HANDED_IN, envelope, actor=actor, now=now)
    return envelope


@transaction.atomic
def take_back(*, envelope: Envelope, actor: User, now: datetime) -> None:
    """The unit is left with no offer: an envelope that this one replaced doesn't come back."""
    auction = envelope.auction
    lock_paper_auction(auction, actor)
    require_open_gate(auction, now=now)
    require_state(envelope, State.SEALED, clause=auction.edition.clauses.gate)
    envelope.state, envelope.taken_back_at = State.TAKEN_BACK, now
    envelope.save()
    _tell(events.TAKEN_BACK, envelope, actor=actor, now=now)


def require_state(envelope: Envelope, *states: State, clause: str) -> None:
    """With the auction locked."""
    envelope.refresh_from_db()
    if envelope.state not in states:
        message = _("This step doesn't fit the envelope handed in on %(time)s, which is now: %(state)s.")
        message %= {"time": formats.moment(envelope.handed_in_at), "state": envelope.get_state_display()}
        raise OutOfOrder("wrong_state", message, clause=clause)


def _lock_desk(auction: Auction, actor: User) -> None:
    """What was handed in at the last moment may be typed in after it, but never once a price is known."""
    lock_paper_auction(auction, actor)
    first = auction.envelopes.exclude(opened_at=None).order_by("opened_at").first()
    if first and first.opened_at:
        message = _("The opening began on %s, so nothing more can be registered.")
        raise OutOfOrder(
            "opening_begun", message % formats.moment(first.opened_at), clause=auction.edition.clauses.opening
        )


def _require_hand_in_time(auction: Auction, at: datetime, *, now: datetime) -> None:
    clause, (opens_at, closes_at) = auction.edition.clauses.paper, auction.gate
    if at > now:
        raise _invalid("in_the_future", _("This time has not come yet."), "handed_in_at", None)
    if not opens_at <= at < closes_at:
        message = _("Envelopes are taken from %(opens)s until the gate closes on %(closes)s.")
        message %= {"opens": formats.moment(opens_at), "closes": formats.moment(closes_at)}
        raise OutOfOrder("outside_gate", message, clause=clause)
    if kyiv_date(at) != auction_day(auction):
        message = _("Envelopes are taken only on the auction's day, %s.") % formats.day(auction_day(auction))
        raise OutOfOrder("not_auction_day", message, clause=clause)


def _invalid(code: str, message: str, field: str, clause: str | None) -> BadInput:
    fault = Fault(code=code, message=message, field=field, clause=clause)
    return BadInput(code, _("Nothing was registered."), clause=clause, faults=[fault])


def _tell(event: Event, envelope: Envelope, *, actor: User, now: datetime) -> None:
    traders = members_with(Permission.TRADE, company_ids=[envelope.unit.provider_id])
    details = {"handed_in_at": envelope.handed_in_at.isoformat()}
    record(event, subject=envelope, actor=actor, now=now, details=details, notify=traders)
