"""The workers' two kinds of piece. Both read and judge outside any transaction, so they hold up no offer or timer."""

from datetime import datetime
from uuid import UUID

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from core.db.locks import alone
from core.jobs.pieces import shared_work
from monitoring.days.marking import JUDGING, mark
from monitoring.days.models import UnitDay
from monitoring.telemetry.models import Delivery
from monitoring.telemetry.services import READING, order_reading

_LOCKS = 8
"""Units share them, since on SQLite each is a file."""


@shared_work(READING, _("Reading telemetry"))
def read_deliveries(*, unit_id: str | None, now: datetime) -> None:
    """All of a unit's that wait, in their order and by one worker, since each version builds on the one before."""
    from monitoring.judging.taking import take_delivery  # pyarrow is slow to load

    unit = UUID(unit_id) if unit_id else None
    waiting = Delivery.objects.filter(place__isnull=False, unit=unit).order_by("place")
    with alone(f"telemetry-{unit.int % _LOCKS if unit else 0}", wait=True):
        while delivery := waiting.first():
            take_delivery(delivery, now=now)


@shared_work(JUDGING, _("Judging telemetry"), can_wait=True)
def judge(*, day_id: str, revision: int, now: datetime) -> None:
    """A day that has changed again has a later piece too."""
    from monitoring.judging.judge import judge_day

    unchanged = UnitDay.objects.filter(pk=day_id, revision=revision, is_current=False)
    if day := unchanged.first():
        try:
            judge_day(day, now=now)
        except Exception:
            unchanged.update(has_failed=True)
            raise


@transaction.atomic
def resume_stalled(*, now: datetime) -> None:
    """Pieces are given up after a few tries, and a damaged file may have been restored since."""
    if judge.progress() is None:
        mark(UnitDay.objects.filter(is_current=False), now=now)
    if read_deliveries.progress() is None:
        for unit_id in set(Delivery.objects.filter(place__isnull=False).values_list("unit", flat=True)):
            order_reading(unit_id, now=now)
