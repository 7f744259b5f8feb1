"""How many web processes the machine and the database have room for."""

import logging
import os

from django.conf import settings
from django.db import connection

from config.serving.pool import CONNECTIONS_A_PROCESS

logger = logging.getLogger(__name__)


def web_processes(asked: int | None) -> int:
    """Unasked, they take at most half the connections, which leaves room for workers and a second machine."""
    # A container may have fewer cores than its machine.
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if connection.vendor != "postgresql":
        return asked or cores
    allowed = _connections_allowed()
    processes = asked or max(1, min(cores, allowed // 2 // CONNECTIONS_A_PROCESS))
    needed = processes * CONNECTIONS_A_PROCESS + settings.CELERY_WORKER_CONCURRENCY
    if needed > allowed:
        logger.warning(
            "%s web processes and a worker need %s connections, and PostgreSQL allows %s. "
            "Raise max_connections, or lower --processes",
            *(processes, needed, allowed),
        )
    return processes


def _connections_allowed() -> int:
    """The server's limit, or this role's or database's if that is lower."""
    with connection.cursor() as cursor:
        cursor.execute(
            """SELECT least(
                current_setting('max_connections')::int - current_setting('superuser_reserved_connections')::int,
                (SELECT nullif(rolconnlimit, -1) FROM pg_roles WHERE rolname = session_user),
                (SELECT nullif(datconnlimit, -1) FROM pg_database WHERE datname = current_database())
            )"""
        )
        return cursor.fetchone()[0]
