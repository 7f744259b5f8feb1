"""Every page and list after three years of daily auctions, beside itself after one month."""

import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.figures import Figure
from tests.support.cluster import ROOT, Postgres
from tests.support.processes import clean_environment


def history() -> Iterator[Figure]:
    yield from _measured("SQLite")


def history_postgres() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory(prefix="rezerv-history-") as folder:
        Path(folder).chmod(0o755)
        server = Postgres(Path(folder))
        try:
            server.start()
            server.sql("CREATE DATABASE history")
            yield from _measured("PostgreSQL", DATABASE_URL=f"{server.url('history')}?sslmode=disable")
        finally:
            server.kill()


def _measured(database: str, **settings: str) -> Iterator[Figure]:
    """In a process of its own, which has a throwaway data folder and a stopped clock."""
    environment = {**clean_environment(), "DJANGO_SETTINGS_MODULE": "tests.settings", **settings}
    command = [sys.executable, "-m", "benchmarks.history"]
    done = subprocess.run(command, env=environment, cwd=ROOT, stdout=subprocess.PIPE, check=True)
    for work, *rest in json.loads(done.stdout):
        yield Figure(f"Three years on {database}: {work}", *rest)
