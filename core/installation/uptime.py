"""Whether bidders could reach the platform. Web processes leave a heartbeat, and a gap in it is an outage."""

import logging
import threading
import time
from collections import deque
from datetime import datetime, timedelta

from django.db import Error, connection, transaction
from django.utils import timezone

from core.db.locks import lock
from core.installation.breakdowns import is_lack_of_room
from core.installation.models import Installation, Outage

logger = logging.getLogger(__name__)

BEAT_SECONDS = 1
# A busy process may beat late. After a start or a lost database, a much shorter gap is already real.
LONGEST_GAP = timedelta(seconds=10)
LONGEST_GAP_AFTER_FAULT = timedelta(seconds=2)

# When this process last turned a request away because the database was full.
_full_at: deque[datetime] = deque(maxlen=1)


@transaction.atomic
def beat(*, now: datetime, longest_gap: timedelta = LONGEST_GAP) -> None:
    lock("heartbeat")
    alive_at = last_alive_at()
    if alive_at and now - alive_at > longest_gap:
        Outage.objects.create(started_at=alive_at, ended_at=now)
        logger.warning("The platform was down from %s to %s", alive_at, now)
    if alive_at is None or now > alive_at:
        Installation.objects.update(alive_at=now)


def note_failure(error: BaseException | None) -> None:
    """A full database may still take the heartbeat, which needs no new room, while it refuses offers."""
    if isinstance(error, Error) and is_lack_of_room(error):
        _full_at.append(timezone.now())


@transaction.atomic
def record_refusal(*, at: datetime) -> None:
    """The platform counts as down for LONGEST_GAP after it."""
    lock("heartbeat")
    if not Outage.objects.filter(started_at__lte=at, ended_at__gte=at).update(ended_at=at + LONGEST_GAP):
        Outage.objects.create(started_at=at, ended_at=at + LONGEST_GAP)


def last_alive_at() -> datetime | None:
    return Installation.objects.values_list("alive_at", flat=True).first()


def down_since(instant: datetime, *, now: datetime) -> datetime | None:
    """The start of the outage, ended or not, in which the instant fell. Certain from LONGEST_GAP after it."""
    # In this order: a heartbeat that comes between the two reads has then left its outage behind.
    alive_at = last_alive_at()
    if outage := Outage.objects.filter(started_at__lt=instant, ended_at__gte=instant).first():
        return outage.started_at
    return alive_at if alive_at and alive_at < instant and now - alive_at >= LONGEST_GAP else None


def back_at(instant: datetime) -> datetime | None:
    """The end of the outage in which the instant fell, once that outage is on record."""
    outages = Outage.objects.filter(started_at__lt=instant, ended_at__gte=instant).order_by("-ended_at")
    return outages.values_list("ended_at", flat=True).first()


def start_heartbeat() -> None:
    """The first beat is made here, so that an outage is on record before this process's timers start."""
    is_well = _try_beat(was_well=False)
    connection.close()
    threading.Thread(target=_keep_beating, args=[is_well], name="heartbeat", daemon=True).start()


def _keep_beating(is_well: bool) -> None:
    while True:
        time.sleep(BEAT_SECONDS)
        is_well = _try_beat(was_well=is_well)


def _try_beat(*, was_well: bool) -> bool:
    try:
        if _full_at:
            record_refusal(at=_full_at.pop())
        beat(now=timezone.now(), longest_gap=LONGEST_GAP if was_well else LONGEST_GAP_AFTER_FAULT)
    except Error as error:
        logger.warning("The heartbeat can't reach the database: %s", error)
        connection.close()
        return False
    return True
