"""Auctions for the benchmarks that need the running platform. Each has providers of its own."""

import secrets
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from typing import Any, NamedTuple

import numpy as np
import orjson
from django.db import transaction
from django.utils import timezone

from auctions.details.events import GATE_CLOSURE
from auctions.details.models import Auction
from auctions.rules.step_json import steps_to_json
from auctions.rules.steps import Step
from benchmarks.market import HOURS, STEPS, UNITS_PER_PROVIDER, Market
from core.accounts.models import User
from core.accounts.roles import Role
from core.deadlines import services as deadlines
from core.installation.models import OperatorProfile
from core.people.tokens import issue_token
from tests.support.auctions import announced
from tests.support.cast import make_provider, make_unit, make_user
from tests.support.cluster import Cluster
from tests.support.processes import wait_for


class Call(NamedTuple):
    method: str
    path: str
    body: bytes = b""
    token: str = ""


class Stage:
    """An open auction for the market's first `hours`, moved to a January that is still to come."""

    def __init__(self, cluster: Cluster, market: Market, *, hours: int = len(HOURS)) -> None:
        self.cluster, self.market, now = cluster, market, timezone.now()
        year = (now + timedelta(days=2)).year + 1
        self.need = [hour._replace(date=hour.date.replace(year=year)) for hour in market.need[:hours]]
        with transaction.atomic():
            OperatorProfile.objects.get_or_create(
                name="Example Grid Operator", auction_contacts="The auction desk"
            )
            officer = make_user(Role.AUCTION_OFFICER)
            self.officer_token = _token_of(officer)
            self.units = _register(int(market.unit.max()) + 1)
        self.auction: Auction = announced(officer, now=now, need=self.need)
        self.api = f"/api/v1/auctions/{self.auction.pk}/"

    def offer(self, unit: int, *, dearer_by: int = 0) -> Call:
        book, (code, token) = self.market.book, self.units[unit]
        own = np.flatnonzero(self.market.unit == unit)[: len(self.need) * STEPS]
        columns = (book.slot[own], book.price[own] + dearer_by, book.volume_mw[own])
        steps = [
            Step(self.need[slot].date, self.need[slot].hour, price, volume_mw)
            for slot, price, volume_mw in zip(*(column.tolist() for column in columns), strict=True)
        ]
        body = orjson.dumps({"fuel": "gas", "steps": steps_to_json(steps)})
        return Call("PUT", f"{self.api}offers/{code}/", body, token)

    def ask(self, call: Call) -> Any:
        body = call.body or None
        return self.cluster.web.ask(call.method, call.path, body, token=call.token)

    def expect(self, call: Call) -> Any:
        """Waits for work that goes to a worker."""
        while (answer := self.ask(call)).status == 202:
            time.sleep(0.2)
        assert answer.status == 200, f"{call.method} {call.path}: {answer.status} {answer.body[:500]!r}"
        return answer

    def send_all_offers(self) -> None:
        with ThreadPoolExecutor(4) as senders:
            list(senders.map(lambda unit: self.expect(self.offer(unit)), range(len(self.units))))

    def close_gate(self, *, after: float = 1) -> float:
        """Brings the closure forward. Gives the seconds from it until another process can read the results."""
        closes_at = timezone.now() + timedelta(seconds=after)
        with transaction.atomic():
            Auction.objects.filter(pk=self.auction.pk).update(gate_closes_at=closes_at)
            deadlines.running(self.auction, GATE_CLOSURE).update(due_at=closes_at, fire_at=closes_at)
        wait_for(self.auction.results.exists, "the results")
        return (timezone.now() - closes_at).total_seconds()

    def publish(self) -> None:
        self.expect(Call("POST", f"{self.api}results/publish/", token=self.officer_token))


def _register(units: int) -> list[tuple[str, str]]:
    """Each unit's code and its trader's token."""
    batch, registered = secrets.token_hex(2), []
    for number in range(units):
        if number % UNITS_PER_PROVIDER == 0:
            provider = make_provider(f"Provider {batch}-{number}")
            token = _token_of(provider.admin)
        registered.append((make_unit(provider, f"U{batch}-{number}", pmax_mw=250).code, token))
    return registered


def _token_of(user: User) -> str:
    now = timezone.now()
    return issue_token(user=user, name="benchmark", expires_at=now + timedelta(days=1), now=now)[1]
