"""The provider's answer to a report, and the officer's to an objection."""

from datetime import datetime, timedelta

from django.core.files import File
from django.db import transaction
from django.utils.translation import gettext as _

from billing.cases.pairs import hold
from billing.cases.terms import start_term
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.services import record
from core.deadlines import services as deadlines
from core.files.services import store_upload
from core.rules.field_checks import invalid
from core.rules.refusals import OutOfOrder, required_text
from core.rules.trading_time import Decade, kyiv_date
from core.uploads import FileKind
from monitoring.decades import events
from monitoring.decades.following import follow_held
from monitoring.decades.models import Objection, Period, Report
from monitoring.decades.reach import reach_of
from monitoring.telemetry.models import Delivery
from monitoring.telemetry.services import TELEMETRY, enqueue, new_delivery
from monitoring.units.selectors import units_in_full

NEW_TELEMETRY = FileKind(TELEMETRY.extensions, 200)


def report_to_answer(period: Period, actor: User, now: datetime) -> Report:
    require(actor, Permission.ACCOUNT, company_id=period.provider_id)
    if not (report := period.reports.defer("content").last()):
        raise OutOfOrder("not_reported", _("The decade has no report yet."))
    deadlines.require_in_time(report.objection_deadline, now=now)
    if not report.objection_deadline.is_running:
        raise OutOfOrder("already_agreed", _("Your company has agreed with this report."))
    return report


@transaction.atomic
def agree_with_report(*, period: Period, serial: int, actor: User, now: datetime) -> None:
    """It ends the term for objections, so that the act needn't wait."""
    report = report_to_answer(hold(period), actor, now)
    if report.serial != serial:
        raise OutOfOrder("other_report", _("A newer report has been sent. Read that one first."))
    deadlines.meet(report.objection_deadline, now=now)
    record(events.REPORT_AGREED, subject=period, actor=actor, now=now, details={"serial": serial})
    follow_held(period, now=now)


def object_to_report(
    *,
    period: Period,
    grounds: str,
    file: File | None = None,
    unit: str = "",
    block: str = "",
    actor: User,
    now: datetime,
) -> Objection:
    report_to_answer(period, actor, now)
    grounds = required_text(grounds, field="grounds", message=_("Say which hours you object to, and why."))
    delivery, kept = None, None
    if file:
        if not (named := units_in_full().filter(provider=period.provider_id, code=unit).first()):
            raise invalid("unit", _("Say which of your units the telemetry is for."))
        start, end = reach_of(named, Decade(period.first_date))
        days = kyiv_date(start), kyiv_date(end - timedelta.resolution)
        delivery = new_delivery(named, file, block, days, actor=actor, now=now)
        # Outside the transaction, which on SQLite would keep offers waiting while the file is copied.
        kept = store_upload(file, kind=NEW_TELEMETRY, actor=actor, now=now, company_id=period.provider_id)
    with transaction.atomic():
        objection = Objection.objects.create(
            period=hold(period),
            serial=period.objections.count() + 1,
            report_serial=report_to_answer(period, actor, now).serial,
            grounds=grounds,
            file=kept,
            created_by=actor,
            created_at=now,
        )
        objection.deadline = start_term(events.ANSWER, subject=objection, case=period, now=now)
        objection.save()
        if delivery and kept:
            delivery.objection, delivery.source, delivery.replaces = objection, kept.content.name, True
            enqueue(delivery, now=now)
        officers, due_at = period.side(is_operator=True), objection.deadline.due_at
        record(
            events.OBJECTED,
            subject=period,
            actor=actor,
            now=now,
            reason=grounds,
            notify=officers,
            due_at=due_at,
        )
    return objection


@transaction.atomic
def answer_objection(*, objection: Objection, upholds: bool, answer: str, actor: User, now: datetime) -> None:
    """Upholding stores its telemetry. Any other input that was wrong, an officer corrects where it was entered."""
    require(actor, Permission.SETTLE)
    period = hold(objection.period)
    objection.refresh_from_db()
    if objection.state != Objection.State.OPEN:
        raise OutOfOrder("already_answered", _("The objection already has its answer."))
    delivery = Delivery.objects.filter(objection=objection).first()
    if delivery and delivery.state == Delivery.State.WAITING:
        raise OutOfOrder("being_read", _("The objection's telemetry is still being read. Try again shortly."))
    objection.answer = required_text(answer, field="answer", message=_("Give the reason."))
    objection.state = Objection.State.UPHELD if upholds else Objection.State.REJECTED
    objection.answered_by, objection.answered_at = actor, now
    objection.save()
    if upholds and delivery and delivery.state == Delivery.State.HELD:
        enqueue(delivery, now=now)
    deadlines.meet(objection.deadline, now=now)
    event = events.UPHELD if upholds else events.REJECTED
    record(event, subject=period, actor=actor, now=now, reason=objection.answer, notify=period.accountants)
    follow_held(period, now=now)
