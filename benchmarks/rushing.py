"""The last seconds before a gate closes, through nginx, while visitors do their worst."""

import random
import re
import statistics
import subprocess
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

from benchmarks.figures import Figure, at_most
from benchmarks.load import LONGEST_LAG, timer_lags
from benchmarks.market import reference_market
from benchmarks.stage import Call, Stage
from tests.support.cluster import Cluster
from tests.support.downloads import public_file, slow_downloads
from tests.support.proxy import Proxy

UNITS, SECONDS = 400, 30
DOWNLOADS, MEGABITS = 32, 2
VISITORS = 64


def rush(cluster: Cluster) -> Iterator[Figure]:
    stage, file = Stage(cluster, reference_market(units=UNITS)), public_file(cluster)
    offers = [stage.offer(unit) for unit in range(UNITS)]
    with (
        _nginx(cluster) as nginx,
        timer_lags() as lags,
        slow_downloads(nginx, file, readers=DOWNLOADS, megabits=MEGABITS) as bytes_read,
    ):
        receipts, p99 = _send_in_last_seconds(stage, offers, nginx)
    assert min(bytes_read) > MEGABITS * 10**6 / 8 * SECONDS / 2, "A download was cut off or starved."
    work = (
        f"{UNITS} units each send a month's offer in the last {SECONDS} s, beside {DOWNLOADS} slow downloads"
    )
    yield Figure(work, f"{receipts} receipts", "all", receipts == UNITS)
    yield at_most("The same, p99", p99, 1, "s")
    yield at_most("Timer lag during the rush and its clearing", max(lags), LONGEST_LAG, "s")


def crowded_rush(cluster: Cluster) -> Iterator[Figure]:
    """The announcement of a month's auction is rendered anew for each visitor."""
    stage = Stage(cluster, reference_market(units=UNITS))
    offers = [stage.offer(unit) for unit in range(UNITS)]
    with _nginx(cluster) as nginx:
        page = f"https://localhost:{nginx.port}/auctions/{stage.auction.pk}/"
        command = ["wrk", "-t1", f"-c{VISITORS}", f"-d{SECONDS + 2}", "--timeout=30", page]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as crowd:
            receipts, p99 = _send_in_last_seconds(stage, offers, nginx)
            report = crowd.communicate()[0]
    pages = re.search(r"(\d+) requests in", report)
    assert pages, report
    assert "Non-2xx" not in report, report
    work = f"The rush while {VISITORS} visitors reload the announcement without a pause"
    yield Figure(work, f"{receipts} receipts, and {int(pages[1]):,} pages", "all", receipts == UNITS)
    yield at_most("The same, p99", p99, 1, "s")


@contextmanager
def _nginx(cluster: Cluster) -> Iterator[Proxy]:
    nginx = Proxy(cluster).start()
    try:
        yield nginx
    finally:
        nginx.kill()


def _send_in_last_seconds(stage: Stage, offers: list[Call], nginx: Proxy) -> tuple[int, float]:
    """Offers leave at random instants, whatever became of earlier ones, and are timed from those instants."""
    start, chance = time.monotonic() + 1, random.Random(2003)

    def send(offer: Call, leaves_at: float) -> tuple[float, bool]:
        time.sleep(max(0, leaves_at - time.monotonic()))
        answer = nginx.ask(offer.method, offer.path, offer.body, token=offer.token)
        return time.monotonic() - leaves_at, answer.status == 200 and "signature" in answer.json()

    with ThreadPoolExecutor(len(offers)) as senders:
        answers = senders.map(send, offers, [start + chance.uniform(0, SECONDS) for _ in offers])
        stage.close_gate(after=start + SECONDS + 1 - time.monotonic())
        waits, receipted = zip(*answers, strict=True)
    return sum(receipted), statistics.quantiles(waits, n=100, method="inclusive")[-1]
