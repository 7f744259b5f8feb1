"""Bursts of requests and idle pauses. Connections, threads and memory must stay flat."""

import re
import signal
import statistics
import sys
import time
from argparse import ArgumentParser
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from benchmarks.figures import HEAD, Figure, at_most
from tests.faults.market import Auction, at_once
from tests.support.cluster import Cluster
from tests.support.downloads import public_file, start_download

# Longer than the 30 s after which the server ends an idle thread.
PAUSE_SECONDS = 33
WEB_PROCESSES, CONNECTIONS_A_PROCESS = 4, 5
# Caches and the allocator take about a thousand requests in each process to reach their size.
WARMING_BURSTS = 300
MOST_GROWTH_PERCENT = 2
_OF_THE_WEB = "SELECT count(*) FROM pg_stat_activity WHERE application_name = 'serve'"


class Sample(NamedTuple):
    """Of the web processes, and then of the worker and beat."""

    failures: int
    connections: int
    threads: int
    open_files: int
    megabytes: int
    timers_megabytes: int


def soak(cluster: Cluster, file: str, *, bursts: int, pause: float) -> Iterator[Sample]:
    """A sample at the end of each pause. Its connections are the most seen, after the burst or then."""
    auction, ask, token = Auction(cluster), cluster.web.ask, cluster.cast["officers"][0]

    def hang_up() -> object:
        with start_download(cluster.web, file) as answer:
            return answer

    pages = ["/", "/auctions/", f"/auctions/{auction.id}/", "/auctions/feed.atom", "/readyz", file]
    burst = [
        *(partial(auction.offer, unit) for unit in range(8)),
        *(partial(ask, "GET", page) for page in pages * 2),
        *[partial(ask, "GET", "/api/v1/notices/", token=token), hang_up] * 2,
    ]
    for _ in range(bursts):
        failures = sum(answer.status != 200 for answer in at_once(*burst))
        after_burst = cluster.sql(_OF_THE_WEB)[0][0]
        time.sleep(pause)
        web, timers = (
            cluster.web.children(),
            [cluster.beat.pid, cluster.worker.pid, *cluster.worker.children()],
        )
        yield Sample(
            failures=failures,
            connections=max(after_burst, cluster.sql(_OF_THE_WEB)[0][0]),
            threads=_total(web, "Threads"),
            open_files=sum(len([*Path(f"/proc/{pid}/fd").iterdir()]) for pid in web),
            megabytes=_total(web, "VmRSS") // 1024,
            timers_megabytes=_total(timers, "VmRSS") // 1024,
        )


def _total(pids: Sequence[int], field: str) -> int:
    statuses = "".join(Path(f"/proc/{pid}/status").read_text() for pid in pids)
    return sum(map(int, re.findall(rf"{field}:\s+(\d+)", statuses)))


def verdicts(samples: Sequence[Sample]) -> Iterator[Figure]:
    """The last third is set against the first."""
    yield at_most("Failed requests", sum(sample.failures for sample in samples), 0, "")
    most = max(sample.connections for sample in samples)
    yield at_most("Connections", most, WEB_PROCESSES * CONNECTIONS_A_PROCESS, "")
    third = len(samples) // 3
    for name in Sample._fields[2:]:
        values = [getattr(sample, name) for sample in samples]
        before, after = statistics.mean(values[:third]), statistics.mean(values[-third:])
        is_flat = after <= before * (1 + MOST_GROWTH_PERCENT / 100)
        yield Figure(name, f"{before:.0f}, then {after:.0f}", f"≤ {MOST_GROWTH_PERCENT} % more", is_flat)


def main() -> int:
    parser = ArgumentParser("python -m benchmarks.soak", description=__doc__)
    parser.add_argument("--minutes", type=int, default=30, help="default: %(default)s")
    bursts, samples = max(3, round(parser.parse_args().minutes * 60 / PAUSE_SECONDS)), []
    with Cluster(web_processes=WEB_PROCESSES) as cluster:
        cluster.cast = cluster.start().seed(providers=4, units_each=2)
        file = public_file(cluster)
        assert not sum(sample.failures for sample in soak(cluster, file, bursts=WARMING_BURSTS, pause=0))
        print(*Sample._fields, sep="\t")
        for sample in soak(cluster, file, bursts=bursts, pause=PAUSE_SECONDS):
            print(*sample, sep="\t", flush=True)
            samples.append(sample)
    figures = list(verdicts(samples))
    print(f"\n{HEAD}", *figures, sep="\n")
    return 0 if all(figure.holds for figure in figures) else 1


if __name__ == "__main__":
    # As with Ctrl-C, so that the servers are ended too.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    sys.exit(main())
