"""Whose data is there for a period."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from uuid import UUID

from django.utils.translation import gettext as _

from balancing.inputs.groups import load_days, load_groups
from balancing.inputs.prices import days_without_prices
from balancing.parties.models import BalancingUnit, Membership, Party
from balancing.parties.selectors import during
from balancing.rules.groups import days_text
from balancing.rules.months import month_of, spans_of
from balancing.rules.series import Grade, Input
from balancing.rules.statement import Period
from core.rules.refusals import Fault


def group_ids(period: Period) -> set[UUID]:
    """The BRPs that have a member on any of its days."""
    return set(Membership.objects.filter(during(period)).values_list("party", flat=True).distinct())


def provider_ids(period: Period) -> set[UUID]:
    """The BSPs that have a unit."""
    return set(BalancingUnit.objects.filter(during(period)).values_list("party", flat=True).distinct())


@dataclass(frozen=True)
class Wanted:
    """What a report of some days within one month needs."""

    period: Period
    grade: Grade
    with_metering: bool = False

    def missing_prices(self) -> list[Fault]:
        message = _("%(input)s: nothing is given for %(days)s.")
        return [
            Fault(
                code="missing_input", message=message % {"input": Input.PRICES.label, "days": days_text(span)}
            )
            for span in spans_of(days_without_prices(month_of(self.period.first_date), self.period))
        ]

    def with_data(self, party_ids: Collection[UUID]) -> set[UUID]:
        """Prices apart."""
        month, ready = month_of(self.period.first_date), set()
        span = month.day_span(self.period)
        for party_id, months in load_days(self.period, party_ids).items():
            days = months[month.first_date]
            grades = [days.grades, days.metering_grades] if self.with_metering else [days.grades]
            if min(each[span].min() for each in grades) >= self.grade:
                ready.add(party_id)
        return ready

    def ready(self, party_ids: Collection[UUID]) -> set[UUID]:
        ready = self.with_data(party_ids) if party_ids else set()
        return ready - group_ids(self.period) if ready and self.missing_prices() else ready

    def lacks(self, parties: Sequence[Party]) -> dict[Party, list[Fault]]:
        groups = load_groups(parties, month_of(self.period.first_date))
        return {
            party: list(group.lacks(self.period, self.grade, with_metering=self.with_metering))
            for party, group in groups.items()
        }
