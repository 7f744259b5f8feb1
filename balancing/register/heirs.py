"""A member's days that move to another group after their month was reported.

They must reach that group through a correction. Its own monthly report would collect them a second time.
"""

from collections import defaultdict
from collections.abc import Collection
from datetime import date, datetime
from itertools import product
from uuid import UUID

from django.utils.translation import gettext as _

from balancing.inputs.readiness import group_ids
from balancing.parties.models import Membership
from balancing.parties.selectors import all_parties
from balancing.reports.models import Report
from balancing.rounds.jobs import issue_for_round
from balancing.rounds.models import Round
from balancing.rules.escrow import ReportKind
from balancing.rules.months import month_of
from balancing.rules.statement import Period
from core.rules.refusals import OutOfOrder
from core.rules.trading_time import LAST_DATE

Memberships = dict[UUID, list[tuple[UUID, Period]]]


def memberships_now() -> Memberships:
    found: Memberships = defaultdict(list)
    for member, party, first, last in Membership.objects.values_list(
        "member", "party", "first_date", "last_date"
    ):
        found[member].append((party, Period(first, last or LAST_DATE)))
    return found


def unreported_heirs(before: Memberships, member_ids: Collection[UUID]) -> set[tuple[UUID, date]]:
    """Each party and month that has gained such days, and has no monthly report."""
    after, heirs = memberships_now(), set()
    monthly = Report.objects.filter(kind_code=ReportKind.MONTHLY)
    for member in member_ids:
        for (old, was), (new, days) in product(before[member], after[member]):
            first, last = max(was.first_date, days.first_date), min(was.last_date, days.last_date)
            if old != new and first <= last:
                moved = monthly.filter(party=old, first_date__range=(month_of(first).first_date, last))
                months = moved.exclude(first_date__in=monthly.filter(party=new).values("first_date"))
                heirs |= {(new, each) for each in months.values_list("first_date", flat=True)}
    return heirs


def report_nothing(heirs: Collection[tuple[UUID, date]], *, now: datetime) -> None:
    """Before the move: a monthly report of nothing, for the correction to start from."""
    for party_id, first_date in sorted(heirs):
        round = Round.objects.get(first_date=first_date, kind_code=ReportKind.MONTHLY)
        if party_id in group_ids(round.period):
            message = _(
                "These days are in another party's report for %(month)s. Move them once %(party)s has its own."
            )
            facts = {"month": f"{first_date:%m.%Y}", "party": all_parties().get(pk=party_id).title}
            raise OutOfOrder("already_reported", message % facts)
        issue_for_round(round, {party_id}, now=now)
