"""Measures the platform beside its baselines, and prints the table of docs/performance.md."""

import os
import platform
import shutil
import signal
import sys
from argparse import ArgumentParser
from collections.abc import Iterator
from importlib import import_module
from typing import NamedTuple

from benchmarks.figures import HEAD, Figure
from benchmarks.installation import WEB_PROCESSES, installation
from tests.support.cluster import postgres_programs


class Benchmark(NamedTuple):
    """A function of the same name in a module of this package. It yields figures."""

    module: str
    is_served: bool = False
    """Whether it takes the running platform as its argument."""
    programs: tuple[str, ...] = ()
    is_on_request: bool = False
    """Whether it runs only when it is named."""


BENCHMARKS = {
    "function": Benchmark("offline"),
    "command": Benchmark("offline"),
    "tenfold_command": Benchmark("offline"),
    "demo": Benchmark("demo"),
    "monitor": Benchmark("monitoring"),
    "curtailment": Benchmark("curtailment"),
    "telemetry": Benchmark("telemetry", is_served=True),
    "balancing": Benchmark("balancing", is_served=True),
    "signatures": Benchmark("signatures", is_served=True),
    "settlement": Benchmark("serving", is_served=True),
    "closure": Benchmark("serving", is_served=True),
    "rush": Benchmark("rushing", is_served=True, programs=("nginx", "openssl")),
    "crowded_rush": Benchmark("rushing", is_served=True, programs=("nginx", "openssl", "wrk")),
    "offers": Benchmark("serving", is_served=True, programs=("wrk",)),
    "results_page": Benchmark("serving", is_served=True, programs=("wrk",)),
    "documents": Benchmark("serving", is_served=True),
    "tenfold_closure": Benchmark("serving", is_served=True),
    "history": Benchmark("history", is_on_request=True),
    "history_postgres": Benchmark("history", is_on_request=True),
}


def lacking(name: str) -> list[str]:
    """What must be installed to measure this."""
    _module, is_served, programs, _is_on_request = BENCHMARKS[name]
    needed = ["redis-server", *programs] if is_served else programs
    # Debian keeps nginx off an ordinary user's PATH.
    places = f"{os.environ.get('PATH', '')}{os.pathsep}/usr/sbin"
    missing = [program for program in needed if not shutil.which(program, path=places)]
    if is_served or name.endswith("_postgres"):
        try:
            postgres_programs()
        except FileNotFoundError:
            missing.append("postgresql")
    return missing


def measure(names: list[str]) -> Iterator[Figure]:
    def run(name: str, *arguments: object) -> Iterator[Figure]:
        return getattr(import_module(f"benchmarks.{BENCHMARKS[name].module}"), name)(*arguments)

    for name in names:
        if not BENCHMARKS[name].is_served:
            yield from run(name)
    if served := [name for name in names if BENCHMARKS[name].is_served]:
        with installation() as cluster:
            for name in served:
                yield from run(name, cluster)


def main(arguments: list[str] | None = None) -> int:
    known = list(BENCHMARKS)
    parser = ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument(
        "names", nargs="*", metavar="NAME", help=f"{', '.join(known)}; default: all but history"
    )
    asked = parser.parse_args(arguments).names or [
        name for name in known if not BENCHMARKS[name].is_on_request
    ]
    if unknown := [name for name in asked if name not in known]:
        parser.error(f"no benchmark is called {', '.join(unknown)}; choose from {', '.join(known)}")
    missing = {name: lacking(name) for name in known if name in asked}
    for name, packages in missing.items():
        if packages:
            print(f"Can't measure {name}: install {' and '.join(packages)}.", file=sys.stderr)

    machine = f"{os.cpu_count()} cores ({platform.machine()}), Python {platform.python_version()}"
    print(f"{machine}, {WEB_PROCESSES} web processes.\n\n{HEAD}", flush=True)
    all_hold = True
    for figure in measure([name for name, packages in missing.items() if not packages]):
        print(figure, flush=True)
        all_hold &= figure.holds
    return 2 if any(missing.values()) else 0 if all_hold else 1


if __name__ == "__main__":
    # As with Ctrl-C, so that the servers are ended too.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    sys.exit(main())
