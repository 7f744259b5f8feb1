"""Daily auctions and their paid decades, before the world of tests/guards. Alpha is one of the providers."""

from datetime import date
from typing import Any
from uuid import UUID

from django.db import transaction

from auctions.awards.models import Result
from auctions.details.drafts import Details
from auctions.overview.models import MarketDay, ProviderMonth
from auctions.overview.summing import sum_month
from auctions.results.services import publish_results
from benchmarks.history.copies import Rows, Shift, Template, new_rows, referring_to
from config.demo.auctions import MINUTE, announce_demo, need_for, send_offers
from config.demo.market import Market
from config.demo.settlement import set_gas_cap, settle_in_full
from core import tasks
from core.deadlines.sweep import sweep
from core.keys import keyring
from core.rules.trading_time import DAY, Decade, days_from
from providers.register.models import Standing, StandingChange
from settlement.decades.models import Settlement
from tests.guards.market import NOW
from tests.support.cast import LONG_AGO, make_provider, make_unit

LAST_DATE = date(2026, 12, 31)
UNITS_EACH, PMAX_MW = 3, 100


class Past:
    """The last two days and their decade go through the services. `reach_back` copies them."""

    def __init__(self, world: Any, *, providers: int) -> None:
        self._market = market = Market(now=NOW, staff={user.role: user for user in world.people.values()})
        StandingChange.objects.create(
            provider=world.alpha, standing=Standing.REGISTERED, effective_at=LONG_AGO
        )
        others = [make_provider(f"Постачальник {number}") for number in range(1, providers)]
        for number, provider in enumerate([world.alpha, *others]):
            market.admins[provider] = provider.admin
            for block in range(UNITS_EACH):
                make_unit(provider, f"H{number}-{block}", pmax_mw=PMAX_MW)
        set_gas_cap(market, date(2022, 2, 1))

        self.first_date, self._decade = LAST_DATE - DAY, Decade.containing(LAST_DATE)
        with new_rows() as opening:
            self._hold(self.first_date)
        with new_rows() as day:
            self._hold(LAST_DATE)
        settlements = list(Settlement.objects.filter(first_date=self._decade.first_date))
        with new_rows() as decade:
            settle_in_full(market, self._decade)
        tasks.sweep_deadlines()
        tasks.send_mail()

        for model, keys in referring_to([each.pk for each in settlements], among=opening).items():
            decade.setdefault(model, set()).update(keys)
        self._day_rows, self._decade_rows = _template(day), _template(decade)

    def _hold(self, day: date) -> None:
        """The peak takes nearly all that is offered, so that every provider wins and has a decade to settle."""
        market, gate_date = self._market, day - 7 * DAY
        details = Details(
            title=f"Резерв на {day}",
            gate_opens_at=market.at(gate_date),
            gate_closes_at=market.at(gate_date, 14),
        )
        need = need_for(day, day, len(market.admins) * UNITS_EACH * PMAX_MW * 3 // 4)
        auction = announce_demo(market, str(day), need, details, at=market.at(gate_date, 9))
        send_offers(market, auction)
        sweep(now=auction.gate[1])
        publish_results(auction=auction, actor=market.staff["auction_officer"], now=auction.gate[1] + MINUTE)
        sweep(now=market.at(day - DAY))

    @transaction.atomic
    def reach_back(self, first_date: date) -> None:
        days = days_from(first_date, self.first_date - DAY)
        for day in days:
            self._day_rows.copy(days=(day - LAST_DATE).days)
            if day == Decade.containing(day).first_date and day not in self._decade:
                self._decade_rows.copy(days=(day - self._decade.first_date).days)
        for month in {day.replace(day=1) for day in days}:
            sum_month(month)
        self.first_date = first_date


def _template(rows: Rows) -> Template:
    rows.pop(ProviderMonth, None)
    return Template(rows, {Result: _sealed_again, MarketDay: _in_its_decade})


def _sealed_again(result: dict[str, Any], shift: Shift) -> dict[str, Any]:
    """Pages read the latest auctions' results, whichever those are."""
    old, keys = UUID(str(result["id"])), keyring()
    outcome = shift(keys.unseal(bytes(result["sealed"]), context=f"result {old}").decode())
    return {"sealed": keys.seal(outcome.encode(), context=f"result {shift.ids[old]}")}


def _in_its_decade(day: dict[str, Any], shift: Shift) -> dict[str, Any]:
    return {"decade": Decade.containing(shift(day["date"])).first_date}
