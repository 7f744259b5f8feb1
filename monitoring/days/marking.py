"""Which days must be judged again after a change. Call these in the change's transaction."""

from collections.abc import Iterable
from datetime import date, datetime, timedelta
from uuid import UUID

from django.db.models import F, QuerySet

from core.db.locks import lock
from core.jobs.pieces import SharedWork
from core.rules.trading_time import kyiv_date
from monitoring.days.models import Activation, UnitDay
from monitoring.rules.constants import LEAD_IN_SECONDS, REACH_SECONDS

JUDGING = "monitoring.judge"
"""The code of the shared work, which stands above this subject."""
REACH = timedelta(seconds=REACH_SECONDS)


def hold_days() -> None:
    """Whoever writes days takes this lock, and before any case's."""
    lock("monitoring days")


def open_days(unit_id: UUID, dates: Iterable[date], *, now: datetime) -> dict[date, UnitDay]:
    hold_days()
    wanted = set(dates)
    days = {each.date: each for each in UnitDay.objects.filter(unit=unit_id, date__in=wanted)}
    new = UnitDay.objects.bulk_create(UnitDay(unit_id=unit_id, date=day) for day in wanted - days.keys())
    _order([(each.pk, each.revision) for each in new], now)
    return days | {each.date: each for each in new}


def mark(days: QuerySet[UnitDay], *, now: datetime) -> None:
    hold_days()
    days.update(revision=F("revision") + 1, is_current=False)
    _order(days.order_by("date").values_list("pk", "revision"), now)


def _order(days: Iterable[tuple[UUID, int]], now: datetime) -> None:
    pieces = [{"day_id": str(day_id), "revision": revision} for day_id, revision in days]
    SharedWork.known[JUDGING].order(pieces, now=now)


def mark_commands(unit_id: UUID, spans: Iterable[tuple[datetime, datetime]], *, now: datetime) -> set[date]:
    """The days of the commands whose checks reach into these spans, since a check counts where its command began."""
    hold_days()
    if not (spans := list(spans)):
        return set()
    first, last = min(start for start, _end in spans), max(end for _start, end in spans)
    near = Activation.objects.filter(unit=unit_id, ends_at__gte=first, starts_at__lte=last + REACH)
    dates = set()
    for starts_at, ends_at in near.values_list("starts_at", "ends_at"):
        day = kyiv_date(starts_at)
        if day not in dates and any(start <= ends_at and starts_at - REACH <= end for start, end in spans):
            dates.add(day)
    mark(UnitDay.objects.filter(unit=unit_id, date__in=dates), now=now)
    return dates


def mark_telemetry(unit_id: UUID | None, spans: list[tuple[datetime, datetime]], *, now: datetime) -> None:
    """Each span lies within a day. Without a unit, it is the operator's frequency, on which all units rest."""
    lead_in = timedelta(seconds=LEAD_IN_SECONDS)
    own = {kyiv_date(start) for start, _end in spans}
    days = UnitDay.objects.filter(date__in=own | {kyiv_date(end + lead_in) for _start, end in spans})
    if unit_id:
        open_days(unit_id, own, now=now)
        mark_commands(unit_id, spans, now=now)
    mark(days.filter(unit=unit_id) if unit_id else days, now=now)
