from datetime import datetime

from core.audit.services import on_recorded
from monitoring.days.marking import mark
from monitoring.days.models import UnitDay
from monitoring.policy.events import CHECKS_SET
from monitoring.policy.models import CheckPolicy
from monitoring.units.events import BLOCK_RATED, DEAD_BAND_ORDERED
from monitoring.units.models import DeadBandOrder, Rating


@on_recorded(BLOCK_RATED, DEAD_BAND_ORDERED)
def follow_equipment(entry: Rating | DeadBandOrder, *, now: datetime) -> None:
    mark(UnitDay.objects.filter(unit=entry.unit, date__range=entry.days), now=now)


@on_recorded(CHECKS_SET)
def follow_checks(policy: CheckPolicy, *, now: datetime) -> None:
    mark(UnitDay.objects.filter(date__range=policy.days), now=now)
