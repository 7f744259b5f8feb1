"""The steps of a correction that the platform takes itself."""

from collections.abc import Iterable
from datetime import datetime
from uuid import UUID

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from balancing.corrections import events
from balancing.corrections.models import Correction
from balancing.corrections.selectors import consumption_of, obstacles, reported_ids
from balancing.inputs.models import INPUTS
from balancing.parties.models import Party, Side
from balancing.parties.selectors import all_parties, held, in_pieces
from balancing.parties.tasks import ensure
from balancing.reports.issuing import draft_reports, issue_reports
from balancing.reports.models import Report
from balancing.reports.selectors import WITH_ACTS
from balancing.rounds.events import SEND_CORRECTION_ACTS
from balancing.rounds.planning import terms_for_acts
from balancing.rules.escrow import ReportKind
from balancing.rules.shares import shares
from balancing.standing.following import follow_parties
from core.audit.services import record
from core.db.locks import lock, locked
from core.deadlines import services as deadlines
from core.jobs.pieces import shared_work

Stage = Correction.Stage
_KINDS = {Stage.PRELIMINARY: ReportKind.PRELIMINARY, Stage.ISSUING: ReportKind.CORRECTION}


def start_calculating(correction: Correction, *, now: datetime) -> None:
    """With the correction locked."""
    correction.stage = Stage.CALCULATING
    correction.save()
    ensure(events.CORRECTION_REPORTS, correction, now=now)
    advance.order([{"correction_id": str(correction.pk)}], now=now)


def resume_corrections(*, now: datetime) -> None:
    """After new inputs, and each day."""
    waiting = Correction.objects.filter(stage__in=[Stage.CALCULATING, *_KINDS]).values_list("pk", flat=True)
    advance.order(({"correction_id": str(each)} for each in waiting), now=now)


@shared_work("balancing.correction", _("Calculating a correction"))
@transaction.atomic
def advance(*, correction_id: str, now: datetime) -> None:
    lock(INPUTS, shared=True)
    correction = locked(Correction.objects.get(pk=correction_id))
    if correction.stage == Stage.CALCULATING and not obstacles(correction):
        correction.shares, correction.stage = _shares(correction, now), Stage.ISSUING
        correction.save()
    if correction.stage in _KINDS:
        pieces = in_pieces(sorted(_left(correction)))
        make_reports.order(({"correction_id": correction_id, "party_ids": some} for some in pieces), now=now)
        _end_stage(correction, now)


def _drafts(correction: Correction, parties: list[Party], kind: ReportKind, now: datetime) -> list[Report]:
    earlier = Report.objects.filter(
        first_date=correction.first_date, kind_code__in=WITH_ACTS, party__in=parties
    )
    previous = {each.party_id: each for each in earlier.order_by("serial")}
    period, serial = correction.wanted.period, correction.serial
    return draft_reports(
        parties, kind, period, now=now, serial=serial, previous=previous, shares=correction.shares
    )


def _shares(correction: Correction, now: datetime) -> dict[str, int]:
    """A party for which nothing changes gets no report."""
    parties, nets, changed = (
        {str(each.pk): each for each in all_parties().filter(pk__in=reported_ids(correction))},
        {},
        set(),
    )
    for some in in_pieces(parties):
        for draft in _drafts(correction, [parties[each] for each in some], ReportKind.CORRECTION, now):
            nets[draft.code] = draft.totals.net
            if draft.up or draft.down or draft.credit_net or draft.debit_net:
                changed.add(draft.code)
    shared = {}
    if correction.role == Side.BRP:
        shared = shares(
            nets, {parties[str(id)].code: used for id, used in consumption_of(correction).items()}
        )
    return {
        id: shared.get(each.code, 0)
        for id, each in parties.items()
        if each.code in changed or shared.get(each.code)
    }


def _left(correction: Correction) -> set[UUID]:
    ids: Iterable[UUID] = (
        map(UUID, correction.shares) if correction.stage == Stage.ISSUING else reported_ids(correction)
    )
    return set(ids) - set(correction.reports(_KINDS[Stage(correction.stage)]).values_list("party", flat=True))


@shared_work("balancing.correction_reports", _("Making correction reports"))
def make_reports(*, correction_id: str, party_ids: list[str], now: datetime) -> None:
    with transaction.atomic():
        lock(INPUTS, shared=True)
        correction, ids = Correction.objects.get(pk=correction_id), set(map(UUID, party_ids))
        if correction.stage not in _KINDS or not ids & _left(correction):
            return
        kind = _KINDS[Stage(correction.stage)]
        shared = terms_for_acts(correction, SEND_CORRECTION_ACTS, now=now) if kind.has_act else {}
        parties = held(ids)
        left = correction.wanted.with_data(ids & _left(correction))
        issue_reports(
            _drafts(correction, [each for each in parties if each.pk in left], kind, now), now=now, **shared
        )
        follow_parties(left, now=now)
    with transaction.atomic():
        _end_stage(locked(correction), now)


def _end_stage(correction: Correction, now: datetime) -> None:
    if correction.stage not in _KINDS or _left(correction):
        return
    deadlines.meet_all(correction, events.PRELIMINARY_REPORTS, events.CORRECTION_REPORTS, now=now)
    was_preliminary = correction.stage == Stage.PRELIMINARY
    correction.stage = Stage.REMARKS if was_preliminary else Stage.ISSUED
    correction.save()
    if was_preliminary:
        deadlines.start(events.REMARKS_END, subject=correction, now=now)
    else:
        record(events.COMPLETED, subject=correction, actor=None, now=now)
