"""Requests a second, by wrk, and the lag of timers while something else goes on."""

import re
import statistics
import subprocess
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from django.db import connection, transaction
from django.utils import timezone

from benchmarks.clearing import Ratio
from benchmarks.site.models import PROBE, Probe
from benchmarks.stage import Call
from core.deadlines import services as deadlines
from core.jobs.models import Piece
from tests.support.cluster import Cluster
from tests.support.processes import wait_for

CONNECTIONS, ROUNDS, ROUND_SECONDS = 32, 3, 4
# No divisor of the sweep's period, so that probes fall at every point of it.
PROBE_SECONDS = 0.37
LONGEST_LAG = 2


def rates(cluster: Cluster, ours: Sequence[Sequence[Call]], baseline: Sequence[Call]) -> Ratio:
    """Medians of rounds taken in turn, after a round to warm up. `ours` has the calls of each, that one too."""
    rounds = [(_rate(cluster, calls), _rate(cluster, baseline)) for calls in ours][1:]
    return Ratio(*map(statistics.median, zip(*rounds, strict=True)))


def _rate(cluster: Cluster, calls: Sequence[Call]) -> float:
    requests = cluster.folder / "requests"
    requests.write_bytes(b"".join(_on_the_wire(call) + b"\0" for call in calls))
    script = Path(__file__).with_name("in_turn.lua")
    options = ["-t1", f"-c{CONNECTIONS}", f"-d{ROUND_SECONDS}", "--timeout=30", f"-s{script}"]
    report = subprocess.check_output(["wrk", *options, cluster.web.url, "--", requests], text=True)
    rate = re.search(r"Requests/sec: +([0-9.]+)", report)
    if not rate or "Non-2xx" in report or "Socket errors" in report:
        raise AssertionError(f"Some requests for {calls[0].path} failed:\n{report}")
    return float(rate[1])


def _on_the_wire(call: Call) -> bytes:
    lines = [f"{call.method} {call.path} HTTP/1.1", "Host: localhost", "Accept-Encoding: gzip"]
    if call.token:
        lines.append(f"Authorization: Bearer {call.token}")
    if call.body:
        lines += ["Content-Type: application/json", f"Content-Length: {len(call.body)}"]
    return "\r\n".join([*lines, "", ""]).encode() + call.body


def wait_for_pieces(patience_seconds: int = 900) -> None:
    gives_up_at = time.monotonic() + patience_seconds
    while Piece.objects.filter(ended_at=None).exists():
        assert time.monotonic() < gives_up_at, "the workers didn't finish"
        time.sleep(0.05)


@contextmanager
def timer_lags() -> Iterator[list[float]]:
    """Terms keep ending while the block runs. Afterwards the list has the seconds by which each fired late."""
    lags: list[float] = []
    over = threading.Event()

    def keep_planting() -> None:
        while not over.wait(PROBE_SECONDS):
            with transaction.atomic():
                now = timezone.now()
                deadlines.start(PROBE, subject=Probe.objects.create(), due_at=now, now=now)
        connection.close()

    planter = threading.Thread(target=keep_planting)
    planter.start()
    try:
        yield lags
    finally:
        over.set()
        planter.join()
    wait_for(lambda: not Probe.objects.filter(lag_seconds=None).exists(), "the last timers")
    lags += [probe.lag_seconds or 0 for probe in Probe.objects.all()]
    Probe.objects.all().delete()
