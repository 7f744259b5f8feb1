from collections.abc import Iterable
from datetime import datetime

from django.db.models import QuerySet

from billing.signing.services import sign_by_silence
from core.accounts.models import User
from core.audit.services import on_recorded
from core.cautions import together
from core.deadlines.models import Deadline
from core.rules.trading_time import day_start, kyiv_date
from curtailment.log.models import Command
from curtailment.log.selectors import standing_commands
from curtailment.months import events
from curtailment.months.following import follow_month
from curtailment.months.models import Month
from curtailment.units.events import TARIFF_SET, UNIT_AMENDED, UNIT_RATED
from curtailment.units.models import GreenUnit, Tariff

events.REVIEW_ACT.on_due(sign_by_silence)


@events.COMPENSATION_TERMS.act.unless
@events.PENALTY_TERMS.act.unless
def while_the_month_runs(deadlines: Iterable[Deadline], *, reader: User, now: datetime) -> list[Deadline]:
    return [each for each in deadlines if kyiv_date(now) <= each.event_date]


@on_recorded(UNIT_RATED, UNIT_AMENDED)
def follow_unit(unit: GreenUnit, *, now: datetime) -> None:
    _follow(unit, standing_commands().filter(unit=unit), now)


@on_recorded(TARIFF_SET)
def follow_tariffs(unit: GreenUnit, *, now: datetime) -> None:
    """One event stands for all the tariffs that the step has entered for the unit's producer."""
    entered = Tariff.objects.filter(unit__provider=unit.provider_id, created_at=now)
    since = day_start(min(each.first_date for each in entered))
    _follow(unit, standing_commands().filter(unit__in=entered.values("unit"), starts_at__gte=since), now)


def _follow(unit: GreenUnit, commands: QuerySet[Command], now: datetime) -> None:
    with together():
        for month in Month.objects.filter(
            provider=unit.provider_id, first_date__in=commands.values("month_date")
        ):
            follow_month(month, now=now)
