"""Work that several workers share. It is ordered in the transaction of its cause, as pieces that are rows."""

import logging
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any, ClassVar, NamedTuple

from django.db import connection
from django.db.models import Count, Min, Q
from django.utils import timezone, translation
from django_stubs_ext import StrOrPromise

from core.db.locks import alone
from core.jobs.models import Piece

logger = logging.getLogger(__name__)

LANES = 2
"""Pieces in work at once. The workers' other places stay free for timers, mail and jobs."""
MOST_ATTEMPTS = 3
RETRY_AFTER = timedelta(seconds=10)
KEPT_FOR = timedelta(days=1)


class Progress(NamedTuple):
    title: StrOrPromise
    done: int
    total: int

    @property
    def percent(self) -> int:
        return 100 * self.done // self.total


@dataclass(frozen=True)
class SharedWork:
    code: str
    title: StrOrPromise
    run: Callable[..., None]
    can_wait: bool

    known: ClassVar[dict[str, "SharedWork"]] = {}

    def order(self, pieces: Iterable[Mapping[str, Any]] = ({},), *, now: datetime) -> None:
        """Each piece is given by its arguments, as JSON."""
        facts = {"work_code": self.code, "can_wait": self.can_wait, "created_at": now}
        language = translation.get_language() or ""
        Piece.objects.bulk_create(Piece(arguments=each, language=language, **facts) for each in pieces)

    def progress(self) -> Progress | None:
        """Since the order of its oldest piece that is left. None if none is."""
        pieces = Piece.objects.filter(work_code=self.code)
        since = pieces.filter(ended_at=None).aggregate(at=Min("created_at"))["at"]
        if since is None:
            return None
        counts = pieces.filter(created_at__gte=since).aggregate(done=Count("ended_at"), total=Count("pk"))
        return Progress(self.title, **counts)


def shared_work(
    code: str, title: StrOrPromise, *, can_wait: bool = False
) -> Callable[[Callable[..., None]], SharedWork]:
    """In a `jobs.py`: `run(*, now, **arguments)` may be cut short and run again, and makes its own transactions.

    Work that `can_wait` lets all other go first.
    """

    def declare(run: Callable[..., None]) -> SharedWork:
        assert code not in SharedWork.known, f"two kinds of work are called {code}"
        return SharedWork.known.setdefault(code, SharedWork(code, title, run, can_wait))

    return declare


def run_pieces(clock: Callable[[], datetime] = timezone.now) -> None:
    """Take a free lane, and work until nothing is left. SQLite has one writer, and so one lane."""
    if not Piece.objects.filter(ended_at=None).exists():
        return
    for lane in range(LANES if connection.vendor == "postgresql" else 1):
        with alone(f"pieces-{lane}") as is_ours:
            while is_ours and (piece := _claim(lane, clock())):
                _attempt(piece, clock)
        if is_ours and not Piece.objects.filter(ended_at=None, lane__gt=lane).exists():
            return


def _claim(lane: int, now: datetime) -> Piece | None:
    """A worker that dies lets go of its lane, so a piece that we find in ours has been abandoned."""
    free = Piece.objects.filter(Q(lane=None) | Q(lane=lane), ended_at=None).exclude(retry_at__gt=now)
    while piece := free.order_by("can_wait", "pk").first():
        piece.lane, piece.attempts = lane, piece.attempts + 1
        if free.filter(pk=piece.pk).update(lane=lane, attempts=piece.attempts):
            return piece
    return None


def _attempt(piece: Piece, clock: Callable[[], datetime]) -> None:
    # A piece that kills its worker each time mustn't hold up the rest for ever.
    if piece.attempts > MOST_ATTEMPTS:
        logger.error("Piece %s (%s) is given up", piece.pk, piece.work_code)
        piece.ended_at = clock()
    else:
        try:
            with translation.override(piece.language or None):
                SharedWork.known[piece.work_code].run(now=clock(), **piece.arguments)
            piece.ended_at = clock()
        except Exception:
            logger.exception("Piece %s (%s) failed", piece.pk, piece.work_code)
            piece.lane, piece.retry_at = None, clock() + RETRY_AFTER
    piece.save(update_fields=["ended_at", "lane", "retry_at"])


def forget_old_pieces(*, now: datetime) -> None:
    Piece.objects.filter(ended_at__lte=now - KEPT_FOR).delete()
