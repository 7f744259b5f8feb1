"""The rezerv command. Exit status: 0 done, 1 a verification failed, 2 bad input."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from io import TextIOWrapper

from core.rules.refusals import Refusal

# Each command is a module here with `add_arguments(parser)` and `run(arguments) -> int`. Only the chosen
# one is imported, so the offline commands start without Django.
COMMANDS = {
    "serve": "migrate and run the platform",
    "demo": "run the platform on loopback with a fictional market",
    "create-officer": "make an operator administrator's account",
    "worker": "run a Celery worker (with REDIS_URL)",
    "beat": "run the Celery timer (with REDIS_URL)",
    "clear": "clear a table of offers against a table of need",
    "settle": "recalculate an act or a report from its statement",
    "imbalance-prices": "work out payment prices from a table of imbalance prices",
    "monitor": "judge FCR telemetry hour by hour",
    "verify": "check an auction's public record",
    "check-signature": "verify an electronic signature of a document",
    "rotate-keys": "start sealing and signing with new keys",
    "backup": "write the database and files to one archive",
    "restore": "load a backup into an empty installation",
    "manage": "run a Django management command",
}


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    if words == ["--version"]:
        from importlib.metadata import version  # slow to load

        print(f"rezerv {version('rezerv')}")
        return 0
    parser = argparse.ArgumentParser(
        prog="rezerv", description=__doc__, epilog="--version prints the version."
    )
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary)
        if words[:1] == [name]:
            module = import_module(f"{__name__}.{name.replace('-', '_')}")
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    arguments = parser.parse_args(words)
    if isinstance(sys.stdout, TextIOWrapper):
        # A terminal that lacks a letter mustn't turn a verdict into a crash.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        return arguments.run(arguments)
    except Refusal as refusal:
        print(f"rezerv {arguments.command}: {refusal}", file=sys.stderr)
        return 2
    except BrokenPipeError:
        # The reader, such as `head`, has all that it wants. Keep the flush at exit from failing too.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return 130
