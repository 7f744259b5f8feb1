"""The units and hours that an appeal names, and their steps as far as they are disclosed to the reader."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import datetime
from functools import cached_property
from typing import NamedTuple

from django.utils.translation import gettext as _

from auctions.appeals.models import Appeal
from auctions.offers.reasons import in_readers_language
from auctions.results.view import result_view
from auctions.rules.explanation import Explained
from auctions.rules.offer_checks import Hour
from auctions.rules.outcome import HourResult, Row
from core.accounts.models import User
from core.rules.refusals import BadInput, Fault
from core.rules.trading_time import TradingHour
from providers.register.models import Unit


class NamedHour(NamedTuple):
    totals: HourResult
    steps: list[Explained]

    @property
    def clock_span(self) -> str:
        return TradingHour(*self.totals[:2]).clock_span


def name_steps(appeal: Appeal, *, units: Sequence[str], hours: Sequence[TradingHour]) -> None:
    """Sets them without saving. Any unit may be named, so that a refusal doesn't tell which have offered."""
    known = set(Unit.objects.filter(code__in=units).values_list("code", flat=True))
    bought = {need[:2] for need in appeal.auction.need}
    faults = [
        Fault(code="unknown_unit", message=_("No unit has this code."), field="units", unit=code)
        for code in sorted(set(units) - known)
    ]
    message = _("The auction doesn't buy for this hour.")
    faults += [
        Fault(code="hour_not_in_auction", message=message, field="hours", date=day, hour=hour)
        for day, hour in sorted(set(hours) - bought)
    ]
    if faults:
        raise BadInput("invalid", _("The appeal was not filed."), clause="6.2", faults=faults)
    appeal.units, appeal.hours = sorted(known), [[day.isoformat(), hour] for day, hour in sorted(set(hours))]


class NamedSteps:
    """In the version appealed against. With no unit named they are the appellant's, and with no hour, of all."""

    def __init__(self, appeal: Appeal, *, reader: User, now: datetime) -> None:
        self._appeal, self._reader = appeal, reader
        self.view = result_view(appeal.auction, reader=reader, now=now, version=appeal.result.version)

    @property
    def hours(self) -> list[HourResult]:
        named = set(self._appeal.named_hours)
        return [hour for hour in self.view.hours if not named or hour[:2] in named]

    @property
    def exclusions(self) -> dict[str, str]:
        """Why a named unit has no steps at all."""
        rulings = self.view.outcome.rulings.exclusions if self.view.shows_offers else {}
        own = self._appeal.provider.units.values_list("code", flat=True)
        named = {code: rulings[code] for code in self._appeal.units or own if code in rulings}
        return in_readers_language(self._appeal.auction, named)

    def explained(self, hours: Iterable[HourResult]) -> list[NamedHour]:
        return [
            NamedHour(hour, [step for step in self._steps(hour) if self._is_named(step.row)])
            for hour in hours
        ]

    def _steps(self, hour: HourResult) -> list[Explained]:
        if self.view.shows_offers:
            return self.view.explain(self.view.slot_of(hour.date, hour.hour), reader=self._reader)
        return self.view.explain_rows(self._own_rows[hour.date, hour.hour], reader=self._reader)

    @cached_property
    def _own_rows(self) -> dict[Hour, list[Row]]:
        """Staff have none."""
        rows = defaultdict(list)
        for row in self.view.own_rows(self._reader) if self._reader.company_id else ():
            rows[row.date, row.hour].append(row)
        return rows

    def _is_named(self, row: Row) -> bool:
        if self._appeal.units:
            return row.bidder.unit in self._appeal.units
        return row.bidder.provider_id == str(self._appeal.provider_id)
