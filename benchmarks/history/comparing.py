"""Builds the history in three steps, and reads everything after each."""

import csv
import gc
import io
import sys
import time
from datetime import date
from typing import Any

import time_machine
from django.conf import settings
from django.core.management import call_command
from django.db import connection, transaction

from auctions.details.models import Auction
from benchmarks.clearing import Ratio
from benchmarks.figures import Figure, times
from benchmarks.history.past import LAST_DATE, UNITS_EACH, Past
from benchmarks.history.reading import Cost, Visit, cost_of, visits
from benchmarks.market import UNITS
from core import tasks
from tests.guards.market import NOW
from tests.guards.visitors import Visitors
from tests.guards.world import World
from tests.support.pdfs import unformatted_pdfs

MOST_TIMES = 2
# A new connection's first try fills its caches.
TRIES, MORE_ROUNDS = 2, 10
NEAR_THE_LIMIT = 1.6
# A page that is full half-way may still gain a few digits.
MOST_GROWTH = 1.05


def compare(months: int = 36, providers: int = UNITS // UNITS_EACH) -> list[Figure]:
    settings.ALLOWED_HOSTS, settings.API_REQUESTS_PER_SECOND = ["*"], 0
    gc.set_threshold(100_000)
    call_command("migrate", verbosity=0)
    with time_machine.travel(NOW, tick=False), unformatted_pdfs():
        with transaction.atomic():
            world: Any = World()
        world.visitors = Visitors(world.people)
        past, places = Past(world, providers=providers), list(visits(world))

        def reach_back(span: int) -> None:
            past.reach_back(_first_of_last(span))
            tasks.chain_audit_log()
            if connection.vendor == "postgresql":
                connection.cursor().execute("VACUUM ANALYZE")
            _say(f"{span} months are built")

        reach_back(1)
        databases = _copy_of_database(), connection.settings_dict["NAME"]
        reach_back(months // 2)
        half = {visit: cost_of(world, visit) for visit in places}
        reach_back(months)
        first, last = {}, {}
        for visit in places:
            first[visit], last[visit] = _in_turns(world, visit, databases)
        return [*_figures(first, half, last), _whole_exports(world)]


def _copy_of_database() -> str:
    name = connection.settings_dict["NAME"]
    copy = f"{name}_month"
    if connection.vendor == "sqlite":
        connection.cursor().execute("VACUUM INTO %s", [copy])
    else:
        connection.cursor().execute(f'CREATE DATABASE "{copy}" TEMPLATE "{name}"')
    return copy


def _in_turns(world: Any, visit: Visit, databases: tuple[str, str]) -> tuple[Cost, Cost]:
    """After a month and after all, one right after the other, since a machine's speed drifts within minutes."""

    def cost_in(database: str, asked: Visit) -> Cost:
        connection.close()
        connection.settings_dict["NAME"] = database
        return cost_of(world, asked, tries=TRIES)

    def one_round() -> tuple[Cost, Cost]:
        return cost_in(databases[0], visit.after_one_month), cost_in(databases[1], visit)

    rounds = [one_round()]
    if rounds[0][1].seconds > NEAR_THE_LIMIT * rounds[0][0].seconds:
        rounds += [one_round() for _round in range(MORE_ROUNDS)]
    return sorted(rounds, key=lambda pair: pair[1].seconds / pair[0].seconds)[len(rounds) // 2]


def _first_of_last(months: int) -> date:
    year, month = divmod(LAST_DATE.year * 12 + LAST_DATE.month - months, 12)
    return date(year, month + 1, 1)


def _figures(first: dict[Visit, Cost], half: dict[Visit, Cost], last: dict[Visit, Cost]) -> list[Figure]:
    ratios = {v: Ratio(1000 * last[v].seconds, 1000 * first[v].seconds) for v in first}
    slowest = sorted(ratios, key=lambda visit: -ratios[visit].value)
    longer = [v for v in first if last[v].size > MOST_GROWTH * half[v].size and v.has_steady_size]
    busier = [visit for visit in first if last[visit].queries > half[visit].queries]
    for visit in slowest:
        if ratios[visit].value > NEAR_THE_LIMIT or visit in longer or visit in busier:
            steps = [costs[visit] for costs in (first, half, last)]
            told = "; ".join(
                f"{1000 * each.seconds:.0f} ms, {each.queries} queries, {each.size} B" for each in steps
            )
            _say(f"{ratios[visit].value:5.2f} × {visit}: {told}")
    worst, middle = slowest[0], slowest[len(slowest) // 2]
    over = sum(ratio.value > MOST_TIMES for ratio in ratios.values())
    return [
        times(
            f"the median of {len(first)} pages and lists",
            ratios[middle],
            "one month",
            most=MOST_TIMES,
            unit="ms",
        ),
        times(f"the worst, `{worst}`", ratios[worst], "one month", most=MOST_TIMES, unit="ms"),
        Figure(f"pages over {MOST_TIMES} ×", str(over), "0", not over),
        Figure(
            "pages that still grow, in size or queries",
            str(len({*longer, *busier})),
            "0",
            not (longer or busier),
        ),
    ]


def _whole_exports(world: Any) -> Figure:
    def auction_ids(address: str) -> set[str]:
        table = world.visitors.ask("anonymous", "GET", address).body.decode()
        return {row[0] for row in list(csv.reader(io.StringIO(table, newline="")))[1:]}

    held = Auction.objects.filter(results__disclosure__isnull=False).distinct().count()
    found = {len(auction_ids(f"/api/v1/market{name}.csv")) for name in ("", "/hours")}
    return Figure("auctions in the exports", f"{min(found):,}", f"all {held:,}", found == {held})


def _say(text: str) -> None:
    print(f"[{time.process_time():4.0f} s] {text}", file=sys.stderr, flush=True)
