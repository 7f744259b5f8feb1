from collections.abc import Iterable
from datetime import datetime

from billing.signing.services import sign_by_silence
from core.accounts.models import User
from core.audit.services import on_recorded
from core.cautions import together
from core.deadlines.models import Deadline
from core.rules.trading_time import kyiv_date
from curtailment.months import events
from curtailment.months.following import follow_month
from curtailment.months.models import Month
from curtailment.units.events import TARIFF_SET, UNIT_RATED
from curtailment.units.models import GreenUnit

events.REVIEW_ACT.on_due(sign_by_silence)


@events.COMPENSATION_TERMS.act.unless
@events.PENALTY_TERMS.act.unless
def while_the_month_runs(deadlines: Iterable[Deadline], *, reader: User, now: datetime) -> list[Deadline]:
    return [each for each in deadlines if kyiv_date(now) <= each.event_date]


@on_recorded(UNIT_RATED, TARIFF_SET)
def follow_unit(unit: GreenUnit, *, now: datetime) -> None:
    with together():
        for month in Month.objects.filter(
            provider=unit.provider_id, first_date__in=unit.commands.values("month_date")
        ):
            follow_month(month, now=now)
