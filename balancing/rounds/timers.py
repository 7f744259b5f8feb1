from collections.abc import Iterable
from datetime import datetime, timedelta

from balancing.rounds import events
from core.accounts.models import User
from core.deadlines.models import Deadline


@events.UPDATED_DATA.unless
def while_far_off(deadlines: Iterable[Deadline], *, reader: User, now: datetime) -> list[Deadline]:
    return [each for each in deadlines if each.due_at - now > timedelta(days=15)]
