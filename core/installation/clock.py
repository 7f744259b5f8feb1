"""Whether this machine's clock can be trusted to close a gate."""

from django.db import connection
from django.utils import timezone

from core.installation.uptime import last_alive_at

MOST_DRIFT_SECONDS = 1
# Another machine's heartbeat may be ahead of the database by as much as this clock is behind it.
MOST_STEP_BACK_SECONDS = 2 * MOST_DRIFT_SECONDS


def drift_from_database() -> float:
    """Seconds by which this clock is surely ahead, or behind if negative. A slow answer is not drift."""
    if connection.vendor != "postgresql":
        return 0
    with connection.cursor() as cursor:
        asked_at = timezone.now()
        cursor.execute("SELECT clock_timestamp()")
        [theirs], answered_at = cursor.fetchone(), timezone.now()
    return (min(max(theirs, asked_at), answered_at) - theirs).total_seconds()


def clock_fault() -> str | None:
    drift = drift_from_database()
    if abs(drift) > MOST_DRIFT_SECONDS:
        return (
            f"This machine's clock is {abs(drift):.1f} s {'ahead of' if drift > 0 else 'behind'} the database's, "
            "and gates close by the clock. Synchronise both with NTP."
        )
    alive_at = last_alive_at()
    if alive_at and (alive_at - timezone.now()).total_seconds() > MOST_STEP_BACK_SECONDS:
        return (
            f"The clock has gone backwards: the platform last ran at {alive_at:%Y-%m-%d %H:%M:%S} UTC, and it is "
            f"now {timezone.now():%Y-%m-%d %H:%M:%S} UTC. A closed gate could open again. Set the clock; or, if "
            "it was wrong then and is right now, start once with REZERV_TRUST_CLOCK=1."
        )
    return None
