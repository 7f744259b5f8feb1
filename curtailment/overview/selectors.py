from collections import defaultdict
from collections.abc import Iterable
from datetime import date, datetime
from typing import NamedTuple
from uuid import UUID

from billing.payments.account import Account
from core.deadlines.models import Deadline
from core.rules.refusals import Fault
from core.rules.totals import Totals
from curtailment.log.models import Command, LogEntry
from curtailment.months.events import SEND_NEW_CLAIM
from curtailment.months.figures import figures_if_ready
from curtailment.months.inputs import Inputs
from curtailment.months.models import Month
from curtailment.months.proposals import Proposal, proposals
from curtailment.months.selectors import month_of
from curtailment.rules.sides import Side
from curtailment.units.models import Technology


class Curtailed(NamedTuple):
    month: date
    technology: Technology
    energy: int
    compensation: int


def curtailed_by_month() -> list[Curtailed]:
    """By accepted claims, with no producer named. The latest month comes first."""
    sums: dict[tuple[date, str], list[int]] = defaultdict(lambda: [0, 0])
    for first_date, published in Month.objects.values_list("first_date", "published"):
        for technology, (energy, kopecks) in published.items():
            sums[first_date, technology][0] += energy
            sums[first_date, technology][1] += kopecks
    rows = [Curtailed(month, Technology(technology), *pair) for (month, technology), pair in sums.items()]
    return sorted(rows, key=lambda row: (-row.month.toordinal(), row.technology))


class SideOfMonth(NamedTuple):
    account: Account
    totals: Totals | None
    """What its act would say now, if one could be issued."""

    @property
    def can_be_issued(self) -> bool:
        account = self.account
        return (
            bool(self.totals)
            and not account.open_act
            and (account.case.needs_correction or not account.signed)
        )


class MonthInFull(NamedTuple):
    month: Month
    inputs: Inputs
    proposed: list[Proposal]
    compensation: SideOfMonth
    penalty: SideOfMonth

    @property
    def faults(self) -> list[Fault]:
        return [*self.inputs.tariff_faults, *(fault for each in self.proposed for fault in each.faults)]

    @property
    def sums(self) -> dict[str, int]:
        """Of the commands that can be calculated, at the last claim's figures or else the estimate."""
        lines = [each.line for each in self.proposed if each.line]
        return {
            "undelivered": sum(line.command.undelivered for line in lines),
            "compensation": sum(line.compensation for line in lines),
            "penalty": sum(line.penalty for line in lines),
        }


def month_in_full(month: Month, *, now: datetime) -> MonthInFull:
    inputs, sides = Inputs.load(month), []
    for case in month.cases:
        figures = figures_if_ready(Side(case.kind_code), inputs, now=now)
        sides.append(SideOfMonth(Account.load(case, now), figures.totals if figures else None))
    return MonthInFull(month, inputs, proposals(inputs), *sides)


def awaiting_new_claims(months: Iterable[Month]) -> set[UUID]:
    terms = Deadline.objects.filter(state=Deadline.State.RUNNING, term_code=SEND_NEW_CLAIM.code)
    return set(terms.filter(subject_id__in=[each.pk for each in months]).values_list("subject_id", flat=True))


def failed_commands(month: Month) -> set[UUID]:
    """Those that the dispatcher recorded as not followed."""
    own = LogEntry.objects.filter(
        command__unit__provider=month.provider_id, command__month_date=month.first_date
    )
    return set(own.filter(step=LogEntry.Step.FAILED).values_list("command", flat=True))


def proposal_for(command: Command) -> Proposal | None:
    """None for a cancelled one."""
    return next(iter(proposals(Inputs.load(month_of(command)), [command])), None)
