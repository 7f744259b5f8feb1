"""A web process's database connections, and who may use how many of them.

Each connection belongs to one of a few threads that last as long as the process. The server's own threads come
and go, so they only wait and send. psycopg's pool would serve too, but it sleeps for seconds over each connection
that a restart of PostgreSQL has broken, and keeps requests waiting for a database that is down.
"""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from enum import Enum, auto
from queue import Empty, SimpleQueue
from threading import Condition
from typing import TypeVar

T = TypeVar("T")

THREADS = 4
# One more for the heartbeat.
CONNECTIONS_A_PROCESS = THREADS + 1
LONGEST_GIVING_WAY = 0.5
"""Seconds, so that visitors are served through an unbroken stream of offers too."""


class Lane(Enum):
    OFFER = auto()
    PROBE = auto()
    MEMBER = auto()
    VISITOR = auto()


class Crowded(Exception):
    """So many wait already that one more would take a server thread that is kept for offers."""


class Places:
    """So many at once. The next one waits, or else is turned away."""

    def __init__(self, count: int, *, waits: bool) -> None:
        self._free, self._waits = SimpleQueue[None](), waits
        for _ in range(count):
            self._free.put(None)

    def __enter__(self) -> None:
        try:
            self._free.get(block=self._waits)
        except Empty:
            raise Crowded from None

    def __exit__(self, *_error: object) -> None:
        self._free.put(None)


class RightOfWay:
    """Threads share one core, so a visitor's page that is begun beside an offer slows the offer by as much."""

    def __init__(self) -> None:
        self._offers, self._changed = 0, Condition()

    def __enter__(self) -> None:
        with self._changed:
            self._offers += 1

    def __exit__(self, *_error: object) -> None:
        with self._changed:
            self._offers -= 1
            self._changed.notify_all()

    def give(self) -> None:
        with self._changed:
            self._changed.wait_for(lambda: not self._offers, LONGEST_GIVING_WAY)


class Pool:
    """Offers may use every thread. Members and visitors together leave them one, and visitors leave two."""

    def __init__(self, *, server_threads: int) -> None:
        self._threads = ThreadPoolExecutor(THREADS, thread_name_prefix="request")
        everyone, visitors = (
            Places(server_threads * 3 // 4, waits=False),
            Places(server_threads // 2, waits=False),
        )
        self._rooms = {
            Lane.OFFER: [],
            Lane.PROBE: [Places(server_threads // 32, waits=False)],
            Lane.MEMBER: [everyone],
            Lane.VISITOR: [visitors, everyone],
        }
        not_offers = Places(THREADS - 1, waits=True)
        self._turns = {
            Lane.OFFER: [],
            # A probe takes a millisecond. Behind a report it would time out, and get the machine dropped.
            Lane.PROBE: [Places(1, waits=True)],
            Lane.MEMBER: [not_offers],
            Lane.VISITOR: [Places(THREADS - 2, waits=True), not_offers],
        }
        self._right_of_way = RightOfWay()
        self.downloads = Places(server_threads // 8, waits=False)

    def run(self, lane: Lane, work: Callable[[], T], *, first: Callable[[], object]) -> T:
        """`first` may wait for the client, so it is done before the request's turn."""
        with ExitStack() as held:
            for room in self._rooms[lane]:
                held.enter_context(room)
            first()
            for turn in self._turns[lane]:
                held.enter_context(turn)
            if lane is Lane.OFFER:
                held.enter_context(self._right_of_way)
            elif lane is Lane.VISITOR:
                self._right_of_way.give()
            return self._threads.submit(work).result()
