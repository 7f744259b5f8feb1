"""The daily check of guarantees, many parties at a time. Call these with the parties held."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime
from fractions import Fraction
from functools import cached_property
from uuid import UUID

from balancing.guarantees import events
from balancing.guarantees.models import Assessment, Instrument
from balancing.guarantees.selectors import cover_on, latest_assessments, live_instruments
from balancing.inputs.groups import load_days
from balancing.inputs.prices import price_list, prices_in_force
from balancing.parties.models import Market, Membership, Party
from balancing.parties.selectors import accountants_of, during
from balancing.rules.constants import constants_on
from balancing.rules.escrow import Escrow
from balancing.rules.exposure import last_days
from balancing.rules.guarantee import Guarantee, mean_shortage_price
from balancing.rules.history import History
from balancing.rules.months import months_of
from balancing.rules.statement import Hourly, Period, Position
from balancing.rules.terms import EXPIRY_WARNING
from core.audit.services import record
from core.notices.figures import Figures
from core.rules.refusals import BadInput
from core.rules.trading_time import DAY, kyiv_date

LOOK_BACK_DAYS = 240
"""Kbg's 180 days, behind data that may be two months old."""


@dataclass(frozen=True)
class Prices:
    """Of the days that a check may use: those that had ended by the day before the trading day."""

    trading_date: date

    @property
    def period(self) -> Period:
        return last_days(self.trading_date - 2 * DAY, LOOK_BACK_DAYS)

    @cached_property
    def of_shortage(self) -> Hourly:
        lists = (price_list(prices_in_force(month)) for month in months_of(self.period))
        return {hour: prices.shortage for each in lists for hour, prices in each.payment.items()}

    @cached_property
    def days(self) -> set[date]:
        hours = (hour for month in months_of(self.period) for hour in month.hours)
        lacking = {hour.date for hour in hours if hour not in self.of_shortage}
        return {hour.date for hour in self.of_shortage} - lacking

    @cached_property
    def _means(self) -> dict[Period, Fraction | None]:
        return {}

    def mean(self, window: Period) -> Fraction | None:
        if window not in self._means:
            try:
                self._means[window] = mean_shortage_price(self.of_shortage, window, party="")
            except BadInput:
                self._means[window] = None
        return self._means[window]

    @property
    def are_enough(self) -> bool:
        length = constants_on(self.trading_date).history_days
        until = History({}, [], self.period).complete_until(self.days, length)
        return bool(until and self.mean(last_days(until, length)))


def load_histories(parties: Sequence[Party], prices: Prices) -> dict[UUID, tuple[History, int]]:
    """Each with the watts installed on the trading day."""
    read = Period(prices.period.first_date, prices.trading_date)
    days, spans, installed = (
        load_days(read, [each.pk for each in parties]),
        defaultdict(list),
        Counter[UUID](),
    )
    for each in Membership.objects.filter(during(read), party__in=parties):
        spans[each.party_id].append(each.days)
        installed[each.party_id] += each.installed * each.days.holds(prices.trading_date)
    return {
        each.pk: (History(days[each.pk], spans[each.pk], prices.period), installed[each.pk])
        for each in parties
    }


def assess(
    parties: Sequence[Party],
    histories: Mapping[UUID, tuple[History, int]],
    escrows: Mapping[UUID, Escrow],
    prices: Prices,
    *,
    now: datetime,
) -> list[Assessment]:
    """The first assessment of the trading day, for each party that has none and for which there are prices."""
    day, ids = prices.trading_date, [each.pk for each in parties]
    constants, percent = constants_on(day), Market.load().warning_percent
    earlier, live, made = latest_assessments(ids), live_instruments(ids, since=day), []
    for party in parties:
        (history, installed), before = histories[party.pk], earlier.get(party.pk)
        until = history.complete_until(prices.days, constants.history_days)
        price = until and prices.mean(last_days(until, constants.history_days))
        if not (until and price) or (before and before.trading_date >= day):
            continue
        since = max(party.first_date, history.unbroken_since(until))
        sold, sold_bilateral = history.sales(day)
        money = _money(escrows[party.pk], live[party.pk], day)
        position = Position(installed=installed, sold=sold, sold_bilateral=sold_bilateral, **money)
        guarantee = Guarantee(position, history.exposure(until, since, constants), price, constants)
        made.append(
            Assessment(
                party=party,
                trading_date=day,
                made_at=now,
                data_until=until,
                active_since=since,
                is_near=_is_near(guarantee, live[party.pk], day, percent),
                **Assessment.fields_of(guarantee),
            )
        )
    Assessment.objects.bulk_create(made)
    _tell(made, earlier, now)
    return made


def _money(escrow: Escrow, live: list[Instrument], day: date) -> dict[str, int]:
    """A claim has been taken off the guarantee, and so comes off the debt too."""
    debt = max(escrow.unfunded - escrow.claimed, 0)
    return {"guarantee": cover_on(day, live), "receivable": debt, "payable": escrow.owed_to_party}


def _is_near(guarantee: Guarantee, live: list[Instrument], day: date, percent: int) -> bool:
    required = guarantee.required
    soon = cover_on(day + EXPIRY_WARNING, live)
    return required > 0 and (100 * required >= percent * guarantee.position.guarantee or required > soon)


def _tell(made: Sequence[Assessment], earlier: Mapping[UUID, Assessment], now: datetime) -> None:
    """Of a shortfall every day (6.1.4), and of its nearness once."""
    news = [
        each
        for each in made
        if each.shortfall
        or (each.is_near and not (each.party_id in earlier and earlier[each.party_id].is_near))
    ]
    readers = accountants_of([each.party for each in news]) if news else {}
    for each in news:
        figures = Figures({"day": str(each.trading_date), "required": each.required, "held": each.held}, {})
        event = events.SHORT if each.shortfall else events.NEAR
        record(event, subject=each, actor=None, now=now, notify=readers[each.party], figures=figures)


def reassess(
    parties: Sequence[Party], escrows: Mapping[UUID, Escrow], *, now: datetime
) -> dict[UUID, Assessment]:
    """The latest assessments, after new ones where money has mended or eased them.

    Only the daily check finds a party short. Volumes and prices stay as that check had them.
    """
    ids, today = [each.pk for each in parties], kyiv_date(now)
    latest = latest_assessments(ids)
    live = live_instruments(ids, since=today) if latest else {}
    for party_id, old in latest.items():
        day, position = max(old.trading_date, today), old.guarantee.position
        money = _money(escrows[party_id], live[party_id], day)
        if not (old.shortfall or (money["guarantee"] > position.guarantee and old.trading_date >= today)):
            continue
        guarantee = replace(old.guarantee, position=replace(position, **money))
        if guarantee.position != position and (old.shortfall or not guarantee.shortfall):
            kept = {
                name: getattr(old, name)
                for name in ("party_id", "trading_date", "data_until", "active_since")
            }
            latest[party_id] = Assessment.objects.create(
                serial=old.serial + 1,
                made_at=now,
                is_near=_is_near(guarantee, live[party_id], day, Market.load().warning_percent),
                **kept,
                **Assessment.fields_of(guarantee),
            )
    return latest
