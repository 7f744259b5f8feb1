"""Clearing, as a function and as a command, beside its baselines. Each time is the best of several runs."""

import subprocess
import sys
import tempfile
import timeit
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import csr_array

from auctions.rules.clearing import Book, Column, clear
from benchmarks.market import UNITS, Market, reference_market

BARE_CSV = """
import csv, sys
with open(sys.argv[1], newline="") as file:
    header, *rows = csv.reader(file)
rows.sort(key=lambda row: (row[3], int(row[4]), float(row[5])))
with open(sys.stdout.fileno(), "w", newline="") as file:
    csv.writer(file).writerows([header, *rows])
"""
# A child starts with its parent's peak memory, so a small process in between does the measuring.
METER = """
import resource, subprocess, sys, time
started = time.perf_counter()
subprocess.run(sys.argv[2:], stdout=open(sys.argv[1], "wb"), check=True)
print(time.perf_counter() - started, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024)
"""


class Ratio(NamedTuple):
    ours: float
    baseline: float

    @property
    def value(self) -> float:
        return self.ours / self.baseline


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def cheapest_cost(need_mw: Column, book: Book) -> float:
    """The least cost of meeting the need as far as it is offered, by HiGHS."""
    steps = len(book.slot)
    in_hour = csr_array((np.ones(steps), (book.slot, np.arange(steps))), shape=(len(need_mw), steps))
    bought = np.minimum(need_mw, in_hour @ book.volume_mw)
    bounds = np.column_stack([np.zeros(steps), book.volume_mw])
    return float(linprog(book.price, A_eq=in_hour, b_eq=bought, bounds=bounds, method="highs").fun)


def function_against_sorted(market: Market) -> Ratio:
    """Seconds. Target: at most 1."""
    book = market.book
    columns = (book.slot, book.price, book.time, book.volume_mw)
    steps = list(zip(*(column.tolist() for column in columns), strict=True))
    return Ratio(_seconds(lambda: clear(market.need_mw, book)), _seconds(lambda: sorted(steps)))


def function_against_highs(market: Market) -> Ratio:
    """Seconds. Target: at most 1/20."""
    ours = _seconds(lambda: clear(market.need_mw, market.book))
    return Ratio(ours, _seconds(lambda: cheapest_cost(market.need_mw, market.book), runs=2))


def command_cost(market: Market, *, runs: int = 3) -> Cost:
    """`rezerv clear` from file to file, with its start-up. Target: at most 300 MB."""
    with tempfile.TemporaryDirectory() as folder:
        need, offers = market.write(Path(folder))
        return _cost(["-m", "config.cli", "clear", "--need", need, "--offers", offers], Path(folder), runs)


def command_against_csv(market: Market) -> Ratio:
    """Seconds. Target: at most 3."""
    with tempfile.TemporaryDirectory() as folder:
        _need, offers = market.write(Path(folder))
        baseline = _cost(["-c", BARE_CSV, offers], Path(folder), runs=3)
    return Ratio(command_cost(market).seconds, baseline.seconds)


def tenfold_growth(market: Market) -> tuple[Ratio, Ratio]:
    """The command's seconds and megabytes with ten times the units. Target: at most 12 each."""
    small, large = command_cost(market), command_cost(reference_market(units=10 * UNITS), runs=2)
    return Ratio(large.seconds, small.seconds), Ratio(large.megabytes, small.megabytes)


def _seconds(work: Callable[[], object], runs: int = 5) -> float:
    return min(timeit.repeat(work, number=1, repeat=runs))


def _cost(arguments: list[str | Path], folder: Path, runs: int) -> Cost:
    command = [sys.executable, "-c", METER, str(folder / "output.csv"), sys.executable, *map(str, arguments)]
    return min(Cost(*map(float, subprocess.check_output(command).split())) for _ in range(runs))
