"""How long a newcomer waits for the demo's first page."""

import time
from collections.abc import Iterator

from benchmarks.figures import Figure, at_most
from tests.support.cluster import Cluster, Web

LONGEST_WAIT = 15


def demo() -> Iterator[Figure]:
    with Cluster(services=False) as cluster:
        server = cluster.add("rezerv", "demo", kind=Web)
        first, second = (_seconds_to_a_page(server) for _start in range(2))
    yield at_most("The demo's first start, which makes its market", first, LONGEST_WAIT, "s")
    yield at_most("Its later starts", second, LONGEST_WAIT, "s")


def _seconds_to_a_page(server: Web) -> float:
    started = time.monotonic()
    assert server.start().ask("GET", "/").status == 200
    seconds = time.monotonic() - started
    server.kill()
    return seconds
