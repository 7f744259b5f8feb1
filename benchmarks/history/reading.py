"""Every address that can be read, and what reading it costs."""

import time
from collections.abc import Iterator
from typing import Any, NamedTuple

from django.db import connection

from benchmarks.history.past import LAST_DATE
from tests.guards.crawl import readable_routes
from tests.guards.table import GROUPS, stages_for
from tests.guards.visitors import is_broken

# An administrator may do all that the others on its side may. The home page differs by role, so all open that.
READERS = ("anonymous", "candidate", "company_admin", "administrator")
BUSIEST_STAGES = ("open", "published", "final")

WHOLE = {
    *("api-market", "api-market-csv", "api-market-xlsx", "api-market-hours-csv", "api-market-hours-xlsx"),
    *("api-audit-export", "api-audit-verify", "audit-verify", "api-settlement-performance"),
    *("api-journal-csv", "api-journal-xlsx"),
}
"""Exports, checks of the whole log, and routes that release 1.0.0 gave unpaged."""

_ALL_TIME = "delivery_from=2020-01-01&by=month"
# The bare address shows the latest 31 days, which hold only the three days that tests/guards has bought.
_FULL_MONTH = f"delivery_from={LAST_DATE.replace(day=1)}&delivery_to={LAST_DATE}"
_LAST_PAGE = "page=9999"
CHOICES = {
    "auction-list": ["search=РЕЗЕРВ", "search=alpha", "status=final", _LAST_PAGE],
    "api-auction-list": ["search=РЕЗЕРВ"],
    **{f"market-{page}": [_FULL_MONTH, _ALL_TIME] for page in ("overview", "competition", "provider")},
}
"""What readers often ask of a page, beside its bare address."""


class Visit(NamedTuple):
    reader: str
    route: str
    address: str

    def __str__(self) -> str:
        return f"{self.route}{''.join(self.address.partition('?')[1:])} as {self.reader}"

    @property
    def after_one_month(self) -> "Visit":
        """All time is then that month, day by day."""
        return self._replace(address=self.address.replace(_ALL_TIME, _FULL_MONTH))

    @property
    def has_steady_size(self) -> bool:
        """A last page holds what is left over, and all time has a row for each month."""
        return not self.address.endswith((_ALL_TIME, _LAST_PAGE))


class Cost(NamedTuple):
    seconds: float
    queries: int
    size: int


def visits(world: Any) -> Iterator[Visit]:
    for reader in sorted(GROUPS["anyone"]):
        for route in readable_routes(reader):
            if route.name in WHOLE or (reader not in READERS and route.name != "home"):
                continue
            stages = {stage or "open" for stage in stages_for(route, "GET", reader)}
            for stage in (
                (stages.intersection(BUSIEST_STAGES) or {min(stages)}) if route.is_under_auction else [None]
            ):
                address = world.address(route, world.auctions.get(stage))
                # A month gives one company three decades, and a page of 50 would only measure its own rows.
                is_short = reader == "company_admin" and route.is_api and not route.parameters
                yield Visit(
                    reader,
                    route.name,
                    f"{address}?page_size=3" if is_short and "?" not in address else address,
                )
                yield from (
                    Visit(reader, route.name, f"{address}?{each}") for each in CHOICES.get(route.name, ())
                )


def cost_of(world: Any, visit: Visit, *, tries: int = 1) -> Cost:
    """The best try. SQLite works in this process, so there the time is the CPU's, which other load disturbs less."""
    clock = time.process_time if connection.vendor == "sqlite" else time.perf_counter
    queries: list[str] = []

    def counted(execute: Any, sql: str, *more: Any) -> Any:
        queries.append(sql)
        return execute(sql, *more)

    costs = []
    with connection.execute_wrapper(counted):
        for _try in range(tries):
            queries.clear()
            started = clock()
            answer = world.visitors.ask(visit.reader, "GET", visit.address)
            costs.append(Cost(clock() - started, len(queries), len(answer.body)))
            assert not is_broken(answer), f"{visit}: {answer.status_code}"
    return Cost(*map(min, zip(*costs, strict=True)))
