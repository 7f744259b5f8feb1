"""The platform as real processes on loopback, for fault tests and benchmarks. It shares no server with anything.

with Cluster() as cluster:
    cluster.start()
    cast = cluster.seed(providers=20, units_each=3)
    cluster.web.ask("GET", "/api/v1/auctions/", token=cast["officers"][0])
    cluster.worker.kill()
"""

import http.client
import json
import os
import shutil
import signal
import sqlite3
import subprocess
import sys
import tempfile
from collections import ChainMap
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

import psycopg
import redis

from tests.support.processes import BIN, LOOPBACK, PATIENCE_SECONDS, Process, clean_environment, reserve_port

ROOT = Path(__file__).parents[2]


class Answer(NamedTuple):
    status: int | None
    """None where the connection failed."""
    body: bytes = b""
    headers: dict = {}

    def json(self):
        return json.loads(self.body)


class Client:
    """Asks over what `connect()` gives."""

    def ask(self, method, path, body=None, *, token=None, language="en"):
        """The body is a dict, or JSON as bytes."""
        headers = {"Accept-Language": language, "Content-Type": "application/json"}
        headers |= {"Authorization": f"Bearer {token}"} if token else {}
        connection = self.connect()
        try:
            connection.request(method, path, json.dumps(body) if isinstance(body, dict) else body, headers)
            response = connection.getresponse()
            return Answer(response.status, response.read(), {k.lower(): v for k, v in response.getheaders()})
        except (OSError, http.client.HTTPException):
            return Answer(None)
        finally:
            connection.close()


class Web(Process, Client):
    def __init__(self, *command, **options):
        self.port = reserve_port()
        self.url = f"http://{LOOPBACK}:{self.port}"
        super().__init__(*command, "--port", self.port, is_ready=self.is_healthy, **options)

    def is_healthy(self):
        return self.ask("GET", "/healthz").status == 200

    def connect(self):
        return http.client.HTTPConnection(LOOPBACK, self.port, timeout=PATIENCE_SECONDS)


class Postgres(Process):
    def __init__(self, folder):
        programs = postgres_programs()
        # PostgreSQL refuses to run as root.
        self.owner = {"user": "postgres", "group": "postgres"} if os.geteuid() == 0 else {}
        self.port, data = reserve_port(), folder / "postgres"
        data.mkdir(mode=0o700)
        self.give(data)
        options = {"cwd": data, "env": clean_environment(), **self.owner}
        initdb = [
            programs / "initdb",
            "--no-sync",
            "--auth=trust",
            "-Urezerv",
            "-EUTF8",
            "--locale=C.UTF-8",
            data,
        ]
        subprocess.run(initdb, check=True, capture_output=True, **options)
        command = [
            programs / "postgres",
            "-D",
            data,
            "-h",
            LOOPBACK,
            "-p",
            self.port,
            "-k",
            "",
            "--timezone=UTC",
        ]
        super().__init__(*command, log=folder / "postgres.log", is_ready=self.answers, **options)

    def give(self, folder):
        if self.owner:
            shutil.chown(folder, **self.owner)

    def url(self, database="postgres"):
        return f"postgres://rezerv@{LOOPBACK}:{self.port}/{database}"

    def connect(self, database="postgres"):
        usual = r"-c DateStyle=ISO -c default_transaction_isolation=read\ committed"
        return psycopg.connect(self.url(database), autocommit=True, options=usual)

    def sql(self, statement, *values, database="postgres"):
        with self.connect(database) as connection:
            cursor = connection.execute(statement, values or None)
            return cursor.fetchall() if cursor.description else None

    def answers(self):
        try:
            return self.sql("SELECT 1")
        except psycopg.OperationalError:
            return False

    def kill(self):
        """No checkpoint, so the next start recovers as from a crash. SIGKILL would leave its children behind."""
        if self.is_running:
            self.stop(signal.SIGQUIT)


class Redis(Process):
    def __init__(self, folder):
        port = reserve_port()
        self.url = f"redis://{LOOPBACK}:{port}/0"
        command = ["redis-server", "--bind", LOOPBACK, "--port", port, "--save", "", "--dir", folder]
        super().__init__(*command, log=folder / "redis.log", is_ready=self.answers)

    def ask(self, *words):
        with redis.Redis.from_url(self.url, retry=None) as client:
            return client.execute_command(*words)

    def answers(self):
        try:
            return self.ask("PING")
        except redis.ConnectionError:
            return False


class Cluster:
    """With `services=False` it is the one-machine shape: SQLite, and the timers in the web process."""

    cast: dict
    """What `seed` gave, where its caller has kept it."""

    def __init__(self, *, services=True, web_processes=2, **settings):
        self.folder = Path(tempfile.mkdtemp(prefix="rezerv-cluster-"))
        self.folder.chmod(0o711)
        self.data_dir = self.folder / "data"
        self.environment = clean_environment(**{"REZERV_DATA_DIR": self.data_dir, **settings})
        self.servers, self.processes = [], []
        if services:
            self.postgres, self.redis = self.servers = [Postgres(self.folder), Redis(self.folder)]
            self.environment |= {"DATABASE_URL": self.postgres.url(), "REDIS_URL": self.redis.url}
        self.web = self.add("rezerv", "serve", "--processes", web_processes, kind=Web)
        self.standing = [self.web]
        if services:
            self.worker, self.beat = self.add("rezerv", "worker"), self.add("rezerv", "beat")
            self.standing += [self.worker, self.beat]

    def __enter__(self):
        return self

    def __exit__(self, *_error):
        for process in [*self.processes, *self.servers]:
            process.kill()
        shutil.rmtree(self.folder)

    def add(self, program, *words, kind=Process):
        """One more process of this installation, not yet started."""
        log = self.folder / f"{len(self.processes)}.log"
        # PostgreSQL then tells whose each connection is.
        environment = ChainMap({"PGAPPNAME": str(words[0])}, self.environment)
        self.processes.append(kind(BIN / program, *words, log=log, env=environment, cwd=self.folder))
        return self.processes[-1]

    def start(self):
        """Starts whatever isn't running: the servers, then web, worker and beat all at once."""
        for group in (self.servers, self.standing):
            for process in [each.launch() for each in group]:
                process.start()
        return self

    def rezerv(self, *words, **settings):
        """Runs a command to its end."""
        command = [BIN / "rezerv", *map(str, words)]
        environment = self.environment | {name: str(value) for name, value in settings.items()}
        options = {"capture_output": True, "text": True, "timeout": PATIENCE_SECONDS}
        return subprocess.run(command, env=environment, cwd=self.folder, **options)

    def seed(self, *, providers, units_each=1):
        """Once: {"officers": [two tokens], "units": [{"code", "token"}]}. Each unit has 200 MW on gas."""
        command = [sys.executable, "-m", "tests.support.seed", str(providers), str(units_each)]
        return json.loads(subprocess.check_output(command, env=self.environment, cwd=ROOT))

    def sql(self, statement):
        if self.servers:
            return self.postgres.sql(statement)
        with closing(
            sqlite3.connect(self.data_dir / "rezerv.sqlite3", timeout=30, isolation_level=None)
        ) as file:
            return file.execute(statement).fetchall()

    @property
    def logs(self):
        return "".join(process.output for process in self.processes if process.log.exists())


def postgres_programs():
    found = [shutil.which("initdb"), *sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"), reverse=True)]
    if initdb := next(filter(None, found), None):
        return Path(initdb).resolve().parent
    raise FileNotFoundError("PostgreSQL's initdb is neither on PATH nor under /usr/lib/postgresql")
