"""The steps of a correction that people take (annex 10, 3.2)."""

from datetime import date, datetime

from django.db import transaction
from django.db.models import Max
from django.utils.translation import gettext as _

from balancing.corrections import events
from balancing.corrections.jobs import advance, start_calculating
from balancing.corrections.models import ENDED, Correction, Remark
from balancing.corrections.selectors import obstacles
from balancing.inputs.models import INPUTS, Upload
from balancing.parties.models import Market, Side
from balancing.parties.selectors import accountants_of, held
from balancing.parties.tasks import ensure
from balancing.rounds.events import UPDATED_DATA
from balancing.rounds.models import Round
from balancing.rules.escrow import ReportKind
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.accounts.selectors import staff_with
from core.audit.services import record
from core.db.locks import lock, locked
from core.deadlines import services as deadlines
from core.notices.services import send_letter
from core.rules.refusals import OutOfOrder, required_text

Stage, Ground = Correction.Stage, Correction.Ground


def _require_uploads_taken() -> None:
    if Upload.objects.filter(state=Upload.State.WAITING).exists():
        raise OutOfOrder("upload_waiting", _("An upload is still being read. Wait for its result."))


@transaction.atomic
def open_correction(
    *, first_date: date, role: str, ground: str, reason: str = "", actor: User, now: datetime
) -> Correction:
    """Once all the updated data is in. Reading: an unplanned one, and a BSP's, starts at the report."""
    require(actor, Permission.SETTLE)
    lock(INPUTS)
    _require_uploads_taken()
    key, is_planned = {"first_date": first_date.replace(day=1), "role": role}, ground == Ground.PLANNED
    if not is_planned:
        required_text(reason, field="reason", message=_("Name the dispute, warning or decision."))
    earlier = Correction.objects.filter(**key)
    if running := earlier.exclude(stage__in=ENDED).first():
        raise OutOfOrder("correction_open", _("Correction %s of this month is still under way.") % running)
    serial = (earlier.aggregate(last=Max("serial"))["last"] or 0) + 1
    correction = Correction(
        **key, serial=serial, ground=ground, reason=reason.strip(), created_by=actor, created_at=now
    )
    if faults := obstacles(correction):
        raise OutOfOrder("inputs_missing", _("The correction can't start yet."), faults=faults)

    if is_planned and role == Side.BRP:
        month = locked(Round.objects.get(first_date=correction.first_date, kind_code=ReportKind.MONTHLY))
        deadlines.meet(deadlines.running(month, UPDATED_DATA).first(), now=now)
        correction.stage = Stage.PRELIMINARY
        correction.save()
        deadlines.start(events.PRELIMINARY_REPORTS, subject=correction, now=now)
        advance.order([{"correction_id": str(correction.pk)}], now=now)
    else:
        start_calculating(correction, now=now)
    record(events.OPENED, subject=correction, actor=actor, now=now, reason=correction.reason)
    return correction


@transaction.atomic
def skip_planned_correction(*, round: Round, reason: str, actor: User, now: datetime) -> None:
    require(actor, Permission.SETTLE)
    if not (term := deadlines.running(locked(round), UPDATED_DATA).first()):
        raise OutOfOrder("nothing_planned", _("No planned correction of this month is left."))
    reason = required_text(reason, field="reason", message=_("Give the reason."))
    deadlines.drop(term, now=now)
    record(events.NO_UPDATE, subject=round, actor=actor, now=now, reason=reason)


@transaction.atomic
def send_remark(*, correction: Correction, text: str, actor: User, now: datetime) -> Remark:
    """A party may send several until its term ends."""
    require(actor, Permission.ACCOUNT)
    report = (
        locked(correction)
        .reports(ReportKind.PRELIMINARY)
        .filter(party__provider__in=[actor.company_id])
        .first()
    )
    if report is None or report.deadline is None:
        raise OutOfOrder("no_preliminary_report", _("You have no preliminary report in this correction."))
    deadlines.require_in_time(report.deadline, now=now)
    _require_stage(correction, Stage.PRELIMINARY, Stage.REMARKS)
    text = required_text(text, field="text", message=_("Say which hours are wrong, and why."))
    due_at = ensure(events.PASS_REMARKS, correction, now=now).due_at
    [party] = held([report.party_id])
    deadlines.meet(report.deadline, now=now)
    remark = correction.remarks.create(party=party, text=text, created_by=actor, created_at=now)
    record(
        events.REMARK_SENT,
        subject=remark,
        actor=actor,
        now=now,
        notify=staff_with(Permission.SETTLE),
        due_at=due_at,
    )
    return remark


def _require_stage(correction: Correction, *stages: str) -> None:
    if correction.stage not in stages:
        message = (
            _("This can't be done now. The correction's stage is “%s”.") % correction.get_stage_display()
        )
        raise OutOfOrder("wrong_stage", message)


@transaction.atomic
def pass_remarks(*, correction: Correction, actor: User, now: datetime) -> None:
    """By mail, if the metering administrator's address is set. Otherwise the officer has sent them."""
    require(actor, Permission.SETTLE)
    _require_stage(locked(correction), Stage.PRELIMINARY, Stage.REMARKS, Stage.ANSWERS)
    remarks = list(correction.remarks.filter(passed_at=None).select_related("party__provider"))
    if not remarks:
        raise OutOfOrder("no_remarks", _("No remarks are waiting to be passed on."))
    correction.remarks.filter(passed_at=None).update(passed_at=now)
    deadlines.meet_all(correction, events.PASS_REMARKS, now=now)
    due_at = deadlines.start(events.ANSWERS, subject=correction, now=now).due_at
    if address := Market.load().metering_email:
        context = {"correction": correction, "remarks": remarks, "due_at": due_at}
        send_letter(
            "balancing/mail/remarks.txt", context, to=address, language="uk", is_confidential=False, now=now
        )
    record(events.REMARKS_PASSED, subject=correction, actor=actor, now=now)


@transaction.atomic
def close_remarks(*, correction: Correction, actor: User, now: datetime) -> None:
    """The metering administrator has answered those passed to it, and its data is uploaded."""
    require(actor, Permission.SETTLE)
    _require_stage(locked(correction), Stage.REMARKS, Stage.ANSWERS)
    _require_uploads_taken()
    if not correction.remarks.filter(passed_at__isnull=False, answered_at=None).update(answered_at=now):
        raise OutOfOrder("no_remarks", _("No remarks are waiting for an answer."))
    deadlines.meet_all(correction, events.ANSWERS, now=now)
    record(events.REMARKS_ANSWERED, subject=correction, actor=actor, now=now)
    if correction.stage == Stage.ANSWERS and not correction.remarks.filter(answered_at=None).exists():
        start_calculating(correction, now=now)


@transaction.atomic
def cancel_correction(*, correction: Correction, reason: str, actor: User, now: datetime) -> None:
    """Until its first correction report is made."""
    require(actor, Permission.SETTLE)
    lock(INPUTS)
    _require_stage(locked(correction), *(set(Stage) - {Stage.ISSUING, *ENDED}))
    reason = required_text(reason, field="reason", message=_("Give the reason."))
    correction.stage = Stage.CANCELLED
    correction.save()
    deadlines.drop_all(correction, now=now)
    reports = list(correction.reports(ReportKind.PRELIMINARY).select_related("deadline"))
    readers = accountants_of(held(each.party_id for each in reports))
    for report in reports:
        deadlines.drop(report.deadline, now=now)
    everybody = [reader for own in readers.values() for reader in own]
    record(events.CANCELLED, subject=correction, actor=actor, now=now, reason=reason, notify=everybody)
