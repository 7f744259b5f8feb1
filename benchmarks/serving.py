"""The rows that need the running platform."""

import statistics
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from benchmarks.clearing import Ratio, command_cost
from benchmarks.figures import Figure, at_most, share, times
from benchmarks.load import LONGEST_LAG, ROUNDS, rates, timer_lags
from benchmarks.market import UNITS, reference_market
from benchmarks.memory import peak_megabytes
from benchmarks.settlement import settlement_against_reading
from benchmarks.stage import Call, Stage
from tests.support.cluster import Cluster


def settlement(_cluster: Cluster) -> Iterator[Figure]:
    yield times(
        "A decade's settlement for 60 units", settlement_against_reading(), "reading its rows", most=3
    )


def closure(cluster: Cluster) -> Iterator[Figure]:
    """Three closures at different points of a second, since each waits for the next sweep."""
    market, seconds = reference_market(), []
    for third in range(3):
        stage = _with_offers(cluster)
        seconds.append(stage.close_gate(after=1 + (third / 3 - time.time()) % 1))
    ratio = Ratio(statistics.mean(seconds), command_cost(market).seconds)
    yield times("Gate closure to stored results", ratio, "`rezerv clear`", most=3)


def tenfold_closure(cluster: Cluster) -> Iterator[Figure]:
    costs = []
    for units in (UNITS, 10 * UNITS):
        stage = _with_offers(cluster, units)
        with timer_lags() as lags:
            _forget_peaks(cluster)
            costs.append((stage.close_gate(), peak_megabytes(cluster.worker.children())))
            stage.publish()
    seconds, megabytes = (Ratio(large, small) for small, large in zip(*costs, strict=True))
    yield times("Ten times the market: gate closure, time", seconds, "the reference", most=12)
    yield times("Ten times the market: gate closure, memory", megabytes, "the reference", most=12, unit="MB")
    yield at_most("Timer lag while that is cleared and published", max(lags), LONGEST_LAG, "s")


def offers(cluster: Cluster) -> Iterator[Figure]:
    """Each offer differs from the one in force, so each is stored."""
    stage = Stage(cluster, reference_market(), hours=24)
    rounds = [
        [stage.offer(unit, dearer_by=2 * turn + again) for again in (0, 1) for unit in range(UNITS)]
        for turn in range(1 + ROUNDS)
    ]
    ratio = rates(cluster, rounds, [Call("PUT", "/bare/rows/", rounds[0][0].body)])
    yield share("One-day offers a second", ratio, "a bare DRF view", least=15)


def results_page(cluster: Cluster) -> Iterator[Figure]:
    stage = _published(cluster)
    page = [Call("GET", f"/auctions/{stage.auction.pk}/results/")]
    ratio = rates(cluster, [page] * (1 + ROUNDS), [Call("GET", "/bare/")])
    yield share("Published results page, requests a second", ratio, "a bare Django view", least=50)


def documents(cluster: Cluster) -> Iterator[Figure]:
    stage = _published(cluster)
    calls = [Call("GET", stage.api + name) for name in ("announcement.pdf", "results.pdf", "results.xlsx")]
    with timer_lags() as lags, ThreadPoolExecutor() as readers:
        list(readers.map(stage.expect, calls))
    yield at_most("Timer lag while PDFs and the workbook are made", max(lags), LONGEST_LAG, "s")


def _with_offers(cluster: Cluster, units: int = UNITS) -> Stage:
    stage = Stage(cluster, reference_market(units=units))
    stage.send_all_offers()
    return stage


def _published(cluster: Cluster) -> Stage:
    stage = _with_offers(cluster)
    stage.close_gate()
    stage.publish()
    return stage


def _forget_peaks(cluster: Cluster) -> None:
    for pid in cluster.worker.children():
        Path(f"/proc/{pid}/clear_refs").write_text("5")
