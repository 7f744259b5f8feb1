"""How long a newcomer waits for the demo's first page."""

import sys
import tempfile
import time
from collections.abc import Iterator
from http.client import HTTPConnection
from pathlib import Path

from benchmarks.figures import Figure, at_most
from tests.support.processes import LOOPBACK, Process, clean_environment, reserve_port

LONGEST_WAIT = 15


def demo() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory(prefix="rezerv-demo-") as folder:
        first, second = (_seconds_to_a_page(Path(folder)) for _start in range(2))
    yield at_most("The demo's first start, which makes its market", first, LONGEST_WAIT, "s")
    yield at_most("Its later starts", second, LONGEST_WAIT, "s")


def _seconds_to_a_page(folder: Path) -> float:
    port, started = reserve_port(), time.monotonic()
    server = Process(
        *(sys.executable, "-m", "config.cli", "demo", "--port", port),
        log=folder / "log",
        is_ready=lambda: _has_a_page(port),
        env=clean_environment(REZERV_DATA_DIR=folder / "data"),
    )
    try:
        server.start()
        return time.monotonic() - started
    finally:
        server.kill()


def _has_a_page(port: int) -> bool:
    connection = HTTPConnection(LOOPBACK, port)
    try:
        connection.request("GET", "/")
        return connection.getresponse().status == 200
    except OSError:
        return False
    finally:
        connection.close()
