"""A month of 1,000 BRPs with 5,000 members, on the workers, beside PostgreSQL's bare work on the same hourly rows."""

import time
import timeit
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

from django.db import transaction
from django.utils import timezone

from balancing.daily.jobs import order_checks
from balancing.guarantees.models import Assessment
from balancing.parties.models import Market
from balancing.reports.models import Report
from balancing.rules.months import Month
from benchmarks.clearing import Ratio
from benchmarks.figures import Figure, at_most, times
from benchmarks.load import LONGEST_LAG, timer_lags, wait_for_pieces
from benchmarks.memory import peak_megabytes
from core.rules.trading_time import DAY
from tests.support.cluster import Cluster
from tests.support.large_market import LargeMarket, long_months

FEW, MANY = 100, 1_000


class Seconds(NamedTuple):
    """Each from the order to the last commit, with the wait for a worker."""

    importing: float
    reporting: float
    checking: float


def balancing(cluster: Cluster) -> Iterator[Figure]:
    first, second = long_months(2)
    market = LargeMarket(first)
    few = _month(market, FEW, first, cluster.folder, days_ahead=0)
    with timer_lags() as lags:
        many = _month(market, MANY, second, cluster.folder, days_ahead=1)
    copying, reading, reading_30_days = _bare_seconds(cluster, cluster.folder / "metering.csv", second)

    yield times(
        "1,000 BRPs: import of a month's metering", Ratio(many.importing, copying), "a bare `COPY`", most=5
    )
    yield times(
        "1,000 BRPs: all monthly reports", Ratio(many.reporting, reading), "reading their rows", most=3
    )
    checks = Ratio(many.checking, reading_30_days)
    yield times("1,000 BRPs: the daily guarantee run", checks, "reading 30 days' rows", most=1)
    worst = max(map(Ratio, many, few), key=lambda ratio: ratio.value)
    yield times("1,000 BRPs: the step that grows most", worst, "100 BRPs'", most=12)
    yield at_most("1,000 BRPs: a worker's memory", peak_megabytes(cluster.worker.children()), 500, "MB")
    yield at_most("1,000 BRPs: timer lag", max(lags), LONGEST_LAG, "s")


def _timed(order: Callable[[], object]) -> float:
    started = time.monotonic()
    with transaction.atomic():
        order()
    wait_for_pieces()
    return time.monotonic() - started


def _month(market: LargeMarket, size: int, month: Month, folder: Path, *, days_ahead: int) -> Seconds:
    """The prices come last, and so set the reports off."""
    market.grow(size, since=month.first_date)
    contracts, metering = (
        market.write(kind, month, folder / f"{kind}.csv") for kind in ("contracts", "metering")
    )
    _timed(lambda: market.send("contracts", contracts))
    now = timezone.now() + days_ahead * DAY
    seconds = Seconds(
        _timed(lambda: market.send("metering", metering)),
        _timed(lambda: market.send_prices(month)),
        _timed(lambda: order_checks(Market.load(), now=now)),
    )
    assert Report.objects.filter(kind_code="monthly", first_date=month.first_date).count() == size
    assert Assessment.objects.filter(data_until=month.period.last_date, required__gt=0).count() == size
    return seconds


def _bare_seconds(cluster: Cluster, path: Path, month: Month) -> tuple[float, ...]:
    """Into a table with no index, and out again as tuples. It has the metering, and not the contracts."""
    with cluster.postgres.connect() as connection, connection.cursor() as cursor:
        cursor.execute(
            "CREATE TABLE bare (point text, day date, hour int2, output numeric, consumption numeric)"
        )

        def copy() -> None:
            with path.open("rb") as file, cursor.copy("COPY bare FROM STDIN (FORMAT csv, HEADER)") as stream:
                while block := file.read(2**20):
                    stream.write(block)

        def read(days: int) -> None:
            cursor.execute("SELECT * FROM bare WHERE day <= %s", [month.days[days - 1]])
            while cursor.fetchmany(10_000):
                pass

        copying = min(timeit.repeat(copy, lambda: cursor.execute("TRUNCATE bare"), repeat=2, number=1))
        reading = [min(timeit.repeat(partial(read, days), repeat=2, number=1)) for days in (31, 30)]
        cursor.execute("DROP TABLE bare")
    return copying, *reading
