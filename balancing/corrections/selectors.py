from typing import NamedTuple
from uuid import UUID

from django.db.models import QuerySet, Sum
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from balancing.corrections.models import Correction, Remark
from balancing.inputs.groups import load_days
from balancing.inputs.readiness import group_ids, provider_ids
from balancing.parties.models import Side
from balancing.parties.selectors import all_parties, parties_for
from balancing.reports.models import Report
from balancing.rules.escrow import ReportKind
from core.accounts.models import User
from core.rules.refusals import Fault

MOST_PARTIES_NAMED = 20


def corrections_for(user: User) -> QuerySet[Correction]:
    rows = Correction.objects.defer("shares")
    return rows if user.is_operator else rows.filter(role__in=parties_for(user).values("role"))


def correction_for(user: User, correction_id: UUID) -> Correction:
    return get_object_or_404(corrections_for(user), pk=correction_id)


def remarks_for(user: User, correction: Correction) -> QuerySet[Remark]:
    rows = correction.remarks.select_related("party__provider")
    return rows if user.is_operator else rows.filter(party__in=parties_for(user))


def inputs_stand_still() -> bool:
    return Correction.objects.filter(stage=Correction.Stage.ISSUING).exists()


def reported_ids(correction: Correction) -> set[UUID]:
    monthly = Report.objects.filter(first_date=correction.first_date, kind_code=ReportKind.MONTHLY)
    return set(monthly.filter(party__role=correction.role).values_list("party", flat=True))


def consumption_of(correction: Correction) -> dict[UUID, int]:
    days = load_days(correction.wanted.period, reported_ids(correction))
    return {
        party_id: sum(int(used.sum()) for used in months[correction.first_date].by_point.values())
        for party_id, months in days.items()
    }


def obstacles(correction: Correction) -> list[Fault]:
    """All parties' reports are issued together, so each one's data must be there."""
    wanted, reported, is_brp = correction.wanted, reported_ids(correction), correction.role == Side.BRP
    unreported = (group_ids if is_brp else provider_ids)(wanted.period) - reported
    if unreported or not reported:
        message = _("It has no monthly report to correct.")
        parties = all_parties().filter(pk__in=unreported)[:MOST_PARTIES_NAMED]
        faults = [Fault(code="no_monthly_report", message=message, party=each.code) for each in parties]
        return faults or [Fault(code="no_monthly_report", message=_("This month has no monthly reports."))]
    if lacking := reported - wanted.with_data(reported):
        named = wanted.lacks(list(all_parties().filter(pk__in=lacking)[:MOST_PARTIES_NAMED]))
        return [fault for faults in named.values() for fault in faults[:5]]
    if is_brp and not any(consumption_of(correction).values()):
        message = _("The corrections' net is shared by consumption, which must not be negative or all zero.")
        return [Fault(code="no_consumption", message=message, clause="5.30.4")]
    return []


class AccountAF(NamedTuple):
    """Kopecks without VAT, as the parties see them (5.30.4)."""

    credits: int
    debits: int
    shared: int
    """From UA-4 to the parties; negative where they make it up."""

    @property
    def to_ua4(self) -> int:
        return self.debits - self.credits

    @property
    def left(self) -> int:
        return self.to_ua4 - self.shared


def account_af(correction: Correction) -> AccountAF:
    reports = correction.reports(ReportKind.CORRECTION)
    credit, debit = (
        int(reports.aggregate(all=Sum(name))["all"] or 0) for name in ("credit_net", "debit_net")
    )
    given, taken = (
        int(reports.filter(**{sign: 0}).aggregate(all=Sum("share"))["all"] or 0)
        for sign in ("share__gt", "share__lt")
    )
    return AccountAF(credit - given, debit + taken, given + taken)
