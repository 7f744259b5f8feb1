from datetime import datetime

from django.db import transaction
from django.utils.translation import gettext as _

from balancing.inputs.models import INPUTS
from balancing.inputs.readiness import Wanted
from balancing.parties.selectors import held
from balancing.reports.issuing import draft_reports, issue_reports
from balancing.reports.models import Report
from balancing.reports.selectors import replacement_of
from balancing.rounds import events
from balancing.rules.escrow import ReportKind
from balancing.rules.series import Grade
from balancing.standing.following import follow_parties
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.services import record
from core.db.locks import lock
from core.rules.refusals import OutOfOrder, required_text


@transaction.atomic
def replace_decade_report(*, report: Report, reason: str, actor: User, now: datetime) -> Report:
    """From the inputs in force, so that wrong data needn't be funded until the month is settled."""
    require(actor, Permission.SETTLE)
    lock(INPUTS, shared=True)
    [party], wanted = held([report.party_id]), Wanted(report.period, Grade.OPERATIONAL)
    if report.kind is not ReportKind.DECADE or replacement_of(report):
        raise OutOfOrder("not_replaceable", _("Only a decade report that still stands can be replaced."))
    reason = required_text(reason, field="reason", message=_("Give the reason."))
    if not wanted.ready([party.pk]):
        raise OutOfOrder(
            "inputs_missing", _("The report can't be calculated."), faults=wanted.lacks([party])[party]
        )
    [draft] = draft_reports([party], report.kind, report.period, now=now, serial=report.serial + 1)
    if (draft.credit, draft.debit, draft.required) == (report.credit, report.debit, report.required):
        raise OutOfOrder(
            "nothing_changed", _("The inputs in force give the same sums. Upload the right data first.")
        )
    issue_reports([draft], now=now)
    record(events.REPORT_REPLACED, subject=report, actor=actor, now=now, reason=reason)
    follow_parties([party.pk], now=now)
    return draft
