from collections.abc import Iterable
from datetime import datetime

from billing.signing.services import sign_by_silence
from core.accounts.models import User
from core.audit.services import on_recorded
from core.db.locks import locked
from core.deadlines.models import Deadline
from core.rules.trading_time import Decade, kyiv_date
from monitoring.decades import events
from monitoring.decades.following import ask_before_rejudging, follow_held
from monitoring.decades.models import Period
from monitoring.policy.events import CHECKS_SET
from monitoring.policy.models import CheckPolicy
from monitoring.units.events import BLOCK_RATED, DEAD_BAND_ORDERED
from monitoring.units.models import DeadBandOrder, Rating

events.REVIEW_ACT.on_due(sign_by_silence)


@events.OBJECT.on_due
def let_report_stand(period: Period, *, due_at: datetime, now: datetime) -> None:
    locked(period.penalty_case)
    follow_held(period, now=due_at)


@events.SEND_REPORT.unless
def while_the_decade_runs(deadlines: Iterable[Deadline], *, reader: User, now: datetime) -> list[Deadline]:
    ahead = Period.objects.filter(first_date__gte=Decade.containing(kyiv_date(now)).first_date)
    idle = set(ahead.values_list("pk", flat=True))
    return [each for each in deadlines if each.subject_id in idle]


@on_recorded(BLOCK_RATED, DEAD_BAND_ORDERED, CHECKS_SET)
def ask_about_reported_days(entry: Rating | DeadBandOrder | CheckPolicy, *, now: datetime) -> None:
    first, last = entry.days
    periods = Period.objects.filter(first_date__range=(Decade.containing(first).first_date, last))
    if not isinstance(entry, CheckPolicy):
        periods = periods.filter(provider=entry.unit.provider_id)
    ask_before_rejudging(periods)
