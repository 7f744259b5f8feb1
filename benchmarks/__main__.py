"""Measures the platform beside its baselines, and prints the table of docs/performance.md."""

import os
import platform
import shutil
import signal
import sys
from argparse import ArgumentParser
from collections.abc import Iterator
from importlib import import_module

from benchmarks import offline
from benchmarks.figures import HEAD, Figure
from benchmarks.installation import WEB_PROCESSES, installation
from tests.support.cluster import postgres_programs

# Each is the name of a function in `offline` or in `serving`.
OFFLINE = ["function", "command", "tenfold_command"]
SERVING = ["settlement", "closure", "rush", "offers", "results_page", "documents", "tenfold_closure"]
NEED_WRK = ["offers", "results_page"]


def lacking(name: str) -> list[str]:
    """What must be installed to measure this."""
    if name in OFFLINE:
        return []
    programs = ["redis-server", "wrk"] if name in NEED_WRK else ["redis-server"]
    missing = [program for program in programs if not shutil.which(program)]
    try:
        postgres_programs()
    except FileNotFoundError:
        missing.append("postgresql")
    return missing


def measure(names: list[str]) -> Iterator[Figure]:
    for name in names:
        if name in OFFLINE:
            yield from getattr(offline, name)()
    if served := [name for name in names if name in SERVING]:
        with installation() as cluster:
            for name in served:
                yield from getattr(import_module("benchmarks.serving"), name)(cluster)


def main(arguments: list[str] | None = None) -> int:
    known = OFFLINE + SERVING
    parser = ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"{', '.join(known)}; default: all")
    asked = parser.parse_args(arguments).names or known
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
