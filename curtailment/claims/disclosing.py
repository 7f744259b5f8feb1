"""Other producers' commands, which a party may see only to settle a dispute (4.22.3)."""

from datetime import date, datetime

from django.db import transaction
from django.shortcuts import get_object_or_404
from django.utils import translation
from django.utils.translation import gettext as _

from billing.cases.pairs import hold
from billing.rules.flow import BINDING, State
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.services import record
from core.files.models import StoredFile
from core.files.services import store_document
from core.rules.refusals import OutOfOrder, required_text
from core.rules.trading_time import day_end, day_start, days_from, kyiv_date
from curtailment.log.models import Command, LogEntry
from curtailment.log.selectors import log_workbook
from curtailment.months import events
from curtailment.months.models import Disclosure, Month
from curtailment.rules.periods import MINUTE

_DISPATCHERS_STEPS = (LogEntry.Step.GIVEN, LogEntry.Step.CHANGED, LogEntry.Step.CANCELLED)


def is_in_dispute(month: Month) -> bool:
    """A dispute ends when the producer signs the act after all, or with a correcting act."""
    last = (case.acts.filter(state__in=BINDING).last() for case in month.cases)
    return any(act and act.state == State.DISPUTED for act in last)


def disclose_log(*, month: Month, reason: str, actor: User, now: datetime) -> Disclosure:
    """The log of every command on the days on which this producer had one that month."""
    require(actor, Permission.SETTLE)
    reason = required_text(reason, field="reason", message=_("Give the reason."), clause="4.22.3")
    _require_dispute(month)
    with translation.override("uk"):
        content = log_workbook(_entries(month))
    with transaction.atomic():
        _require_dispute(hold(month))
        # The file is no company's, so the producer reaches it only through `take_log`.
        file = store_document(content, name=f"commands-{month.first_date:%Y-%m}.xlsx", now=now)
        record(
            events.LOG_DISCLOSED,
            subject=month,
            actor=actor,
            now=now,
            reason=reason,
            details={"sha256": file.sha256},
            notify=month.accountants,
        )
        serial = month.disclosures.count() + 1
        return month.disclosures.create(
            serial=serial, reason=reason, file=file, created_by=actor, created_at=now
        )


@transaction.atomic
def take_log(*, month: Month, serial: int, actor: User, now: datetime) -> StoredFile:
    """Each download is logged. The producer's right to it ends with its dispute."""
    file = get_object_or_404(month.disclosures, serial=serial).file
    if not actor.is_operator:
        require(actor, Permission.SEE_COMPANY, company_id=month.provider_id)
        _require_dispute(month)
    record(events.LOG_TAKEN, subject=month, actor=actor, now=now, details={"sha256": file.sha256})
    return file


def _require_dispute(month: Month) -> None:
    if not is_in_dispute(month):
        raise OutOfOrder(
            "no_dispute", _("The producer doesn't dispute an act of this month."), clause="4.22.3"
        )


def _days(command: Command) -> set[date]:
    return set(days_from(kyiv_date(command.starts_at), kyiv_date(command.ends_at - MINUTE)))


def _entries(month: Month) -> list[LogEntry]:
    """Of other producers, only what they were ordered: not how they followed it, nor anyone's words about them."""
    own = Command.objects.filter(unit__provider=month.provider_id, month_date=month.first_date)
    if not (days := {day for command in own for day in _days(command)}):
        return []
    near = LogEntry.objects.filter(
        command__ends_at__gt=day_start(min(days)), command__starts_at__lt=day_end(max(days))
    )
    entries = []
    for entry in near.select_related("command__unit__provider"):
        is_own = entry.command.unit.provider_id == month.provider_id
        if days & _days(entry.command) and (is_own or entry.step in _DISPATCHERS_STEPS):
            entry.reason = entry.reason if is_own else ""
            entries.append(entry)
    return entries
