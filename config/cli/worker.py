from argparse import ArgumentParser, Namespace

from config.cli.startup import run_celery


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--concurrency", type=int, default=2, help="processes; default: %(default)s")


def run(arguments: Namespace) -> int:
    return run_celery(
        "worker", f"--concurrency={arguments.concurrency}", "--without-gossip", "--without-mingle"
    )
