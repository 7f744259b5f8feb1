"""Locks that last until the transaction ends.

PostgreSQL's advisory locks queue fairly and write nothing. SQLite needs none: there every transaction
takes the one write lock as it begins.
"""

import hashlib
from typing import TypeVar

from django.db import connection, models

M = TypeVar("M", bound=models.Model)


def _call(function: str, name: object) -> bool:
    assert connection.in_atomic_block, "a lock outside a transaction would end at once"
    if connection.vendor != "postgresql":
        return True
    key = int.from_bytes(hashlib.blake2b(str(name).encode(), digest_size=8).digest(), signed=True)
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {function}(%s)", [key])
        return cursor.fetchone()[0] is not False


def lock(name: object, *, shared: bool = False) -> None:
    _call("pg_advisory_xact_lock_shared" if shared else "pg_advisory_xact_lock", name)


def try_lock(name: object) -> bool:
    return _call("pg_try_advisory_xact_lock", name)


def locked(row: M) -> M:
    """Take the row's exclusive lock, then read it again in place: it may have changed while we waited."""
    lock(row.pk)
    row.refresh_from_db()
    return row
