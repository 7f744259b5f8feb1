"""A web process's database connections, and who may use how many of them.

Each connection belongs to one of a few threads that last as long as the process. The server's own threads come
and go, so they only wait and send. psycopg's pool would serve too, but it sleeps for seconds over each connection
that a restart of PostgreSQL has broken, and keeps requests waiting for a database that is down.
"""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from enum import Enum, auto
from typing import TypeVar

T = TypeVar("T")

THREADS = 4
# One more for the heartbeat.
CONNECTIONS_A_PROCESS = THREADS + 1


class Lane(Enum):
    OFFER = auto()
    PROBE = auto()
    MEMBER = auto()
    VISITOR = auto()


class Crowded(Exception):
    """So many wait already that one more would take a server thread that is kept for offers."""


class Room:
    """Holds so many at once, and turns the next one away."""

    def __init__(self, size: int) -> None:
        self._places = threading.Semaphore(size)

    def __enter__(self) -> None:
        if not self._places.acquire(blocking=False):
            raise Crowded

    def __exit__(self, *_error: object) -> None:
        self._places.release()


class Pool:
    """Offers may use every thread. Members and visitors together leave them one, and visitors leave two."""

    def __init__(self, *, server_threads: int) -> None:
        self._threads = ThreadPoolExecutor(THREADS, thread_name_prefix="request")
        everyone, visitors = Room(server_threads * 3 // 4), Room(server_threads // 2)
        self._rooms = {
            Lane.OFFER: [],
            Lane.PROBE: [Room(server_threads // 32)],
            Lane.MEMBER: [everyone],
            Lane.VISITOR: [visitors, everyone],
        }
        not_offers = threading.Semaphore(THREADS - 1)
        self._turns = {
            Lane.OFFER: [],
            # A probe takes a millisecond. Behind a report it would time out, and get the machine dropped.
            Lane.PROBE: [threading.Semaphore(1)],
            Lane.MEMBER: [not_offers],
            Lane.VISITOR: [threading.Semaphore(THREADS - 2), not_offers],
        }
        self.downloads = Room(server_threads // 8)

    def run(self, lane: Lane, work: Callable[[], T], *, first: Callable[[], object]) -> T:
        """`first` may wait for the client, so it is done before the request's turn."""
        with ExitStack() as held:
            for room in self._rooms[lane]:
                held.enter_context(room)
            first()
            for turn in self._turns[lane]:
                held.enter_context(turn)
            return self._threads.submit(work).result()
