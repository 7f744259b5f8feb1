"""After the gate closes: opening each envelope, entering and confirming it, and finishing (3.13, 3.14)."""

from collections.abc import Sequence
from datetime import date, datetime

from django.core.files import File
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from auctions.details.events import PUBLISH_RESULTS
from auctions.details.models import Auction
from auctions.offers.admission import admissions
from auctions.offers.commitments import Commitments, lock_offers_of
from auctions.offers.models import OfferVersion
from auctions.offers.reasons import state_reasons
from auctions.offers.sealing import Content, next_version
from auctions.paper import events
from auctions.paper.desk import lock_paper_auction, require_state, require_unfinished
from auctions.paper.models import DECIDED, Cause, Envelope, Opening, Recording, State
from auctions.paper.selectors import standing_envelopes
from auctions.paper.sheets import Sheet, seal_sheet, sheet_faults, unseal_sheet
from auctions.results.services import open_and_clear, publish_if_set_to
from auctions.rules.offer_checks import tidy
from auctions.rules.steps import MAX_PRICE, MAX_VOLUME_MW, Step
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.services import record
from core.deadlines import services as deadlines
from core.files.kinds import RECORDING
from core.files.services import store_upload
from core.rules import formats
from core.rules.refusals import BadInput, Fault, Forbidden, OutOfOrder, with_clause

_OPEN = (State.OPENED, State.ENTERED, *DECIDED)

# The public cause and note for each fault of `Commitments`.
_CLASHES: dict[str, tuple[Cause, StrOrPromise]] = {
    "other_fuel": (Cause.OTHER_FUEL, ""),
    "other_edition": (Cause.NOT_ADMITTED, gettext_lazy("One decade's act can't cover two editions.")),
    "above_pmax_with_awards": (
        Cause.OVER_LIMIT,
        gettext_lazy("Awards in other auctions count towards Pmax."),
    ),
}
# The field of `Clauses` under which each cause falls; the others are the sheet's marks.
_CLAUSES = {
    Cause.NOT_SEALED: "envelope",
    Cause.BROKEN_FORM: "rejection",
    Cause.OVER_LIMIT: "rejection",
    Cause.OTHER_FUEL: "one_fuel",
    Cause.NOT_ADMITTED: "admission",
}


@transaction.atomic
def open_envelope(*, envelope: Envelope, actor: User, now: datetime, damage: str = "") -> None:
    """Note it as shown intact, or with its damage. Damage rejects nothing: the operator has had it in its keeping."""
    _begin(envelope, State.SEALED, actor=actor, now=now)
    envelope.state, envelope.opened_at, envelope.damage = State.OPENED, now, damage.strip()
    envelope.save()
    record(events.OPENED, subject=envelope, actor=actor, now=now, reason=envelope.damage)


@transaction.atomic
def enter_sheet(
    *,
    envelope: Envelope,
    fuel: str,
    steps: Sequence[Step],
    is_signed: bool,
    signer_name: str,
    sheet_date: date | None,
    actor: User,
    now: datetime,
) -> None:
    """As it is written, faults and all. Entering it again undoes a confirmation or a rejection."""
    _begin(envelope, *_OPEN, actor=actor, now=now)
    sheet = Sheet(fuel, tidy(steps))
    _require_figures(sheet.steps)
    envelope.sealed, envelope.entry, envelope.entered_by = (
        seal_sheet(envelope, sheet),
        envelope.entry + 1,
        actor,
    )
    envelope.is_signed, envelope.signer_name, envelope.sheet_date = is_signed, signer_name.strip(), sheet_date
    envelope.state, envelope.decided_by, envelope.rejection = State.ENTERED, None, ""
    envelope.save()
    record(events.ENTERED, subject=envelope, actor=actor, now=now, details={"entry": envelope.entry})


@transaction.atomic
def read_sheet(*, envelope: Envelope, actor: User, now: datetime) -> Sheet | None:
    """For the officers who hold the paper anyway, and only until the opening is finished. It is logged."""
    require(actor, Permission.RUN_AUCTIONS)
    envelope.refresh_from_db()
    if not envelope.entry or envelope.auction.opened_at or envelope.auction.cancelled_at:
        return None
    record(events.READ, subject=envelope, actor=actor, now=now)
    return unseal_sheet(envelope)


@transaction.atomic
def confirm_sheet(*, envelope: Envelope, entry: int, actor: User, now: datetime) -> None:
    """`entry` is the one that this officer compared with the paper."""
    _begin(envelope, State.ENTERED, actor=actor, now=now)
    if envelope.entered_by == actor:
        raise Forbidden("same_officer", _("You entered this content, so another officer must confirm it."))
    if envelope.entry != entry:
        raise OutOfOrder(
            "entered_again", _("The content was entered again after you read it. Check it again.")
        )
    if faults := sheet_faults(envelope, unseal_sheet(envelope)):
        message = _("This offer can't be confirmed. Enter it again if it is mistyped, or else reject it.")
        raise BadInput(
            "offer_rejected", message, clause=envelope.auction.edition.clauses.rejection, faults=faults
        )
    envelope.state, envelope.decided_by = State.CONFIRMED, actor
    envelope.save()
    record(events.CONFIRMED, subject=envelope, actor=actor, now=now, details={"entry": entry})


@transaction.atomic
def reject_envelope(*, envelope: Envelope, cause: str, actor: User, now: datetime, note: str = "") -> None:
    """Whatever content was entered stays with it, so that an appeal can reinstate it."""
    _begin(envelope, *_OPEN, actor=actor, now=now)
    _reject(envelope, Cause(cause), note=note, actor=actor, now=now)


def attach_recording(*, auction: Auction, file: File, actor: User, now: datetime) -> Recording:
    """Only staff can download it, since it may show sheets that are still confidential."""
    require(actor, Permission.RUN_AUCTIONS)
    require_unfinished(auction)
    _require_closed_gate(auction, now)
    # Outside the transaction: copying a film takes long, and on SQLite would hold up every other auction.
    stored = store_upload(file, kind=RECORDING, actor=actor, now=now, company_id=None)
    with transaction.atomic():
        lock_paper_auction(auction, actor)
        record(
            events.RECORDING_ATTACHED,
            subject=auction,
            actor=actor,
            now=now,
            details={"sha256": stored.sha256},
        )
        return auction.recordings.create(file=stored)


def finish_blockers(auction: Auction) -> list[Fault]:
    standing = list(standing_envelopes(auction))
    blockers = [
        Fault(
            code="undecided",
            message=_("The envelope is neither confirmed nor rejected."),
            unit=envelope.unit.code,
        )
        for envelope in standing
        if envelope.state not in DECIDED
    ]
    if standing and not auction.recordings.exists():
        blockers.append(
            Fault(code="no_recording", message=_("The recording of the opening is not attached."))
        )
    return blockers


@transaction.atomic
def finish_opening(*, auction: Auction, actor: User, now: datetime, remarks: str = "") -> Opening:
    """Each standing envelope becomes an offer with its hand-in time, and the usual clearing follows."""
    lock_paper_auction(auction, actor)
    _require_closed_gate(auction, now)
    if blockers := finish_blockers(auction):
        message = _("The opening can't be finished yet.")
        raise OutOfOrder(
            "opening_incomplete", message, clause=auction.edition.clauses.opening, faults=blockers
        )
    envelopes = list(standing_envelopes(auction).defer(None))
    lock_offers_of(envelope.unit.code for envelope in envelopes)
    for envelope in envelopes:
        _make_offer(envelope, actor=actor, now=now)
    opening = Opening.objects.create(auction=auction, finished_at=now, remarks=remarks.strip())
    rejections = {envelope.unit.code: envelope.rejection for envelope in envelopes if envelope.rejection}
    open_and_clear(auction=auction, at=now, actor=actor, rejections=rejections)
    if deadlines.running(auction, PUBLISH_RESULTS).filter(due_at__lte=now).exists():
        publish_if_set_to(auction=auction, now=now)
    return opening


def _make_offer(envelope: Envelope, *, actor: User, now: datetime) -> None:
    auction, unit, sheet = envelope.auction, envelope.unit, unseal_sheet(envelope)
    if not envelope.rejection:
        _reject_if_committed(envelope, sheet, actor=actor, now=now)
    version = next_version(
        auction=auction,
        unit=unit,
        previous=None,
        kind=OfferVersion.Kind.OFFER,
        content=Content(auction, unit, *sheet),
        author=actor,
        received_at=envelope.handed_in_at,
    )
    # Equal times keep the order of the desk's list, whatever the clock does while we finish.
    version.arrived_ns = envelope.position
    version.save(force_insert=True)


def _reject_if_committed(envelope: Envelope, sheet: Sheet, *, actor: User, now: datetime) -> None:
    """The cause is public, so it doesn't name the other auction, where the offer may still be sealed."""
    auction, unit = envelope.auction, envelope.unit
    commitments = Commitments(auction, unit)
    limits = admissions(auction, at=auction.gate[1], unit_ids=[unit.pk])[unit.code].limits
    oversold = commitments.oversold(sheet.steps, limits, as_of=envelope.handed_in_at)
    if clashes := commitments.faults(sheet.fuel) + oversold:
        cause, note = _CLASHES[clashes[0].code]
        _reject(envelope, cause, note=note, actor=actor, now=now)


def _reject(envelope: Envelope, cause: Cause, *, note: StrOrPromise, actor: User, now: datetime) -> None:
    clause = getattr(envelope.auction.edition.clauses, _CLAUSES.get(cause, "offer_limits"))
    [envelope.rejection] = state_reasons(
        envelope.auction,
        lambda: {cause: f"{with_clause(str(cause.label), clause)} {str(note).strip()}".strip()},
    ).values()
    envelope.state, envelope.decided_by = State.REJECTED, actor
    envelope.save()
    record(events.REJECTED, subject=envelope, actor=actor, now=now, reason=envelope.rejection)


def _begin(envelope: Envelope, *states: State, actor: User, now: datetime) -> None:
    auction = envelope.auction
    lock_paper_auction(auction, actor)
    _require_closed_gate(auction, now)
    require_state(envelope, *states, clause=auction.edition.clauses.opening)


def _require_closed_gate(auction: Auction, now: datetime) -> None:
    if now < auction.gate[1]:
        message = _("The opening begins only after the gate closes, on %s.") % formats.moment(auction.gate[1])
        raise OutOfOrder("gate_not_closed", message, clause=auction.edition.clauses.opening)


def _require_figures(steps: Sequence[Step]) -> None:
    if not steps:
        raise BadInput(
            "no_steps", _("There is no step with a volume. If the sheet has none, reject the envelope.")
        )
    message = _("This figure is too large to be real.")
    faults = [
        Fault(code="too_large", message=message, date=step.date, hour=step.hour)
        for step in steps
        if abs(step.price) > MAX_PRICE or abs(step.volume_mw) > MAX_VOLUME_MW
    ]
    if faults:
        raise BadInput("invalid", _("Some steps can't be read."), faults=faults)
