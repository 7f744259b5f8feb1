from argparse import ArgumentParser, Namespace

from config.cli.run_celery import run_celery
from config.cli.server import at_least_one


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--concurrency", type=at_least_one, help="processes; default: 7")


def run(arguments: Namespace) -> int:
    concurrency = [f"--concurrency={arguments.concurrency}"] if arguments.concurrency else []
    return run_celery("worker", *concurrency, "--without-gossip", "--without-mingle", "--without-heartbeat")
