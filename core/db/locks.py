"""Locks that last until the transaction ends.

PostgreSQL's advisory locks queue fairly and write nothing. SQLite needs none: there every transaction
takes the one write lock as it begins.
"""

import hashlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from django.conf import settings
from django.core.files import locks
from django.db import Error, connection, models
from django.db.backends.signals import connection_created
from django.dispatch import receiver

M = TypeVar("M", bound=models.Model)


@receiver(connection_created)
def _override_server_defaults(connection: Any, **_signal: object) -> None:
    """A lock is of use only if the next statement sees what its last holder has committed.

    Django's own option would leave out statements outside a transaction. The styles are those that psycopg reads.
    """
    if connection.vendor == "postgresql":
        with connection.wrap_database_errors:
            connection.connection.execute(
                "SET default_transaction_isolation = 'read committed'; "
                "SET DateStyle = ISO; SET IntervalStyle = postgres"
            )


def _in_transaction(*calls: tuple[str, object]) -> bool:
    assert connection.in_atomic_block, "a lock outside a transaction would end at once"
    return connection.vendor != "postgresql" or _advisory(*calls)


def _advisory(*calls: tuple[str, object]) -> bool:
    """Each call is a function and a lock's name. They are made in order, in one round trip."""
    digests = [hashlib.blake2b(str(name).encode(), digest_size=8).digest() for _function, name in calls]
    sql = "SELECT " + ", ".join(f"{function}(%s)" for function, _name in calls)
    with connection.cursor() as cursor:
        cursor.execute(sql, [int.from_bytes(digest, signed=True) for digest in digests])
        return False not in cursor.fetchone()


def lock(name: object, *, shared: bool = False, then: Iterable[object] = ()) -> None:
    """`then` names exclusive locks to take after this one."""
    first = "pg_advisory_xact_lock_shared" if shared else "pg_advisory_xact_lock"
    _in_transaction((first, name), *(("pg_advisory_xact_lock", later) for later in then))


def try_lock(name: object) -> bool:
    return _in_transaction(("pg_try_advisory_xact_lock", name))


def locked(row: M) -> M:
    """Take the row's exclusive lock, then read it again in place: it may have changed while we waited."""
    lock(row.pk)
    row.refresh_from_db()
    return row


@contextmanager
def alone(name: str, *, wait: bool = False) -> Iterator[bool]:
    """For work that spans transactions. False if another process is at it; a process that dies lets go."""
    if connection.vendor != "postgresql":
        with (settings.DATA_DIR / f"{name}.lock").open("a") as file:
            yield locks.lock(file, locks.LOCK_EX if wait else locks.LOCK_EX | locks.LOCK_NB)
    elif _advisory(("pg_advisory_lock" if wait else "pg_try_advisory_lock", name)):
        try:
            yield True
        finally:
            try:
                _advisory(("pg_advisory_unlock", name))
            except Error:
                connection.close()
    else:
        yield False
