from argparse import ArgumentParser, Namespace

from config.cli.run_celery import run_celery


def add_arguments(parser: ArgumentParser) -> None:
    """It takes none."""


def run(arguments: Namespace) -> int:
    return run_celery("beat")
