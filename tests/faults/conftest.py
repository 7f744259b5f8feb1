"""Each pytest process has one cluster of its own for these tests, and mends it before each."""

import asyncio
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from email import message_from_bytes

import pytest
from aiosmtpd.controller import Controller

from tests.faults.market import IDLE_THREAD_SECONDS, Auction
from tests.support.cluster import Cluster
from tests.support.downloads import public_file
from tests.support.processes import LOOPBACK, reserve_port

# With `public` ahead of PostgreSQL's own functions, a test can put a lock out of action.
# The server's defaults are the worst for us, so that every test shows that they are overridden.
SET_UP = """
    ALTER DATABASE postgres SET default_transaction_isolation = 'repeatable read';
    ALTER DATABASE postgres SET DateStyle = 'German';
    ALTER DATABASE postgres SET IntervalStyle = 'iso_8601';
    ALTER DATABASE postgres SET search_path = public, pg_catalog;
    ALTER DATABASE postgres SET client_connection_check_interval = 100;
    CREATE FUNCTION hold() RETURNS trigger LANGUAGE plpgsql AS
    'BEGIN PERFORM pg_catalog.pg_advisory_xact_lock_shared(7, 7); RETURN NEW; END';
"""


class MailServer:
    def __init__(self):
        self.port, self.delivered, self.is_slow, self.hanging = reserve_port(), set(), False, 0
        self.url, self._controller = f"smtp://{LOOPBACK}:{self.port}", None

    def start(self):
        self.is_slow, self.hanging = False, 0
        if self._controller is None:
            self._controller = Controller(self, hostname=LOOPBACK, port=self.port, ready_timeout=60)
            self._controller.start()

    def stop(self):
        if self._controller:
            self._controller.stop()
            self._controller = None

    async def handle_DATA(self, server, session, envelope):  # noqa: N802 - aiosmtpd's name
        if self.is_slow:
            self.hanging += 1
            while self.is_slow:
                await asyncio.sleep(0.1)
            return "451 Try again"
        self.delivered.add(message_from_bytes(envelope.content)["Message-ID"].strip("<>").partition("@")[0])
        return "250 OK"


def _running(*, services):
    mail = MailServer()
    settings = {"REZERV_SMTP_URL": mail.url, "GRANIAN_BLOCKING_THREADS_IDLE_TIMEOUT": IDLE_THREAD_SECONDS}
    with Cluster(services=services, **settings) as cluster:
        if services:
            cluster.postgres.start().sql(SET_UP)
        cluster.mail, cluster.cast = mail, cluster.start().seed(providers=4, units_each=3)
        mail.start()
        yield cluster
        mail.stop()


@pytest.fixture(scope="package")
def shared_cluster():
    yield from _running(services=True)


@pytest.fixture(scope="package")
def shared_machine():
    yield from _running(services=False)


def _mended(cluster):
    cluster.mail.start()
    yield cluster.start()
    for process in set(cluster.processes).difference(cluster.standing):
        process.kill()


@pytest.fixture
def cluster(shared_cluster):
    """Two web processes, a worker and beat, on PostgreSQL and Redis."""
    yield from _mended(shared_cluster)


@pytest.fixture
def machine(shared_machine):
    """One process on SQLite."""
    yield from _mended(shared_machine)


@pytest.fixture
def auction(cluster):
    """Open, with one offer."""
    auction = Auction(cluster)
    assert auction.offer(11).status == 200
    return auction


@pytest.fixture(scope="package")
def large_file(shared_cluster):
    """The address of a public file of 20 MB."""
    return public_file(shared_cluster.start())


@pytest.fixture
def background():
    with ThreadPoolExecutor(16) as pool:
        yield pool.submit


@pytest.fixture
def small_disk():
    """`small_disk(folder)` mounts 8 MB there."""

    def mount(folder):
        folder.mkdir(exist_ok=True)
        if subprocess.run(["mount", "-t", "tmpfs", "-o", "size=8m,mode=700", "tmpfs", folder]).returncode:
            pytest.skip("needs the right to mount a tmpfs")
        mounts.callback(subprocess.run, ["umount", "--lazy", folder], check=True)
        return folder

    with ExitStack() as mounts:
        yield mount
