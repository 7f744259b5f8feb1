"""Where a decade stands now: its hours by the latest findings, beside what was reported."""

from collections import Counter
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Self

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from core.rules.digests import digest
from core.rules.refusals import OutOfOrder
from monitoring.days.models import Activation, UnitDay
from monitoring.decades.models import PAY, PENALTY, Objection, Penalty, Period, Report
from monitoring.rules.pay import AllottedHour


def days_of(period: Period) -> QuerySet[UnitDay]:
    return UnitDay.objects.filter(
        unit__provider=period.provider_id, date__range=(period.first_date, period.last_date)
    )


@dataclass
class Position:
    period: Period
    days: list[UnitDay]
    penalties: list[Penalty]
    reports: list[Report]
    has_open_objection: bool
    """An upheld one is open until a worker has stored its telemetry."""

    @classmethod
    def load(cls, period: Period) -> Self:
        days = days_of(period).select_related("unit").prefetch_related("decisions")
        is_open = Q(state=Objection.State.OPEN) | Q(state=Objection.State.UPHELD, delivery__state="waiting")
        return cls(
            period,
            # Sorted here, since databases differ in how they order codes, and the digests mustn't.
            sorted(days, key=lambda day: (day.unit.code, day.date)),
            list(period.penalties.select_related("unit")),
            list(period.reports.select_related("objection_deadline").defer("content")),
            period.objections.filter(is_open).exists(),
        )

    @cached_property
    def hours(self) -> list[AllottedHour]:
        return [hour for day in self.days for hour in day.allotted_hours(day.rulings)]

    @cached_property
    def charged(self) -> dict[str, int]:
        """Each unit's penalty."""
        sums: Counter[str] = Counter()
        for each in self.penalties:
            sums[each.unit.code] += each.amount
        return {code: amount for code, amount in sorted(sums.items()) if amount}

    @cached_property
    def digests(self) -> dict[str, str]:
        return {PAY: digest([each.outcome for each in self.hours]), PENALTY: digest(self.charged)}

    @property
    def net(self) -> int:
        return sum(each.amount for each in self.hours)

    @property
    def penalty(self) -> int:
        return sum(self.charged.values())

    @property
    def undecided(self) -> list[AllottedHour]:
        return [each for each in self.hours if each.is_provided is None]

    @property
    def unjudged(self) -> list[UnitDay]:
        return [day for day in self.days if day.allotments and not day.is_current]

    @property
    def report(self) -> Report | None:
        return self.reports[-1] if self.reports else None

    @property
    def needs_report(self) -> bool:
        return self.report.digests != self.digests if self.report else bool(self.hours or self.charged)

    def require_judged(self) -> None:
        if self.unjudged:
            message = _("Some days are still being judged, such as %s. Try again shortly.") % self.unjudged[0]
            raise OutOfOrder("being_judged", message)

    def bar_to_report(self, now: datetime) -> OutOfOrder | None:
        if now < self.period.ends_at:
            return OutOfOrder("decade_not_over", _("The decade hasn't ended yet."))
        commands = Activation.objects.filter(unit__provider=self.period.provider_id)
        # The report would close seconds that are yet to be sent.
        if commands.filter(starts_at__lt=self.period.ends_at, ends_at__gt=now).exists():
            return OutOfOrder("command_running", _("A command that began in the decade hasn't ended yet."))
        if not self.needs_report:
            return OutOfOrder("nothing_to_report", _("There is nothing new to report."))
        if self.undecided:
            return OutOfOrder(
                "hours_undecided", _("Decide the hours without data first: %s.") % len(self.undecided)
            )
        return None

    def bar_to_act(self, kind_code: str, now: datetime) -> OutOfOrder | None:
        """An act states only what the provider has been able to object to."""
        if self.report is None or self.report.digests[kind_code] != self.digests[kind_code]:
            return OutOfOrder("not_reported", _("The act needs a report on the decade as it now stands."))
        if self.report.takes_objections(now):
            return OutOfOrder("objection_term", _("The provider may still object to the report."))
        if self.has_open_objection:
            return OutOfOrder("objection_open", _("An objection to the report is still open."))
        return None
