from datetime import datetime

from auctions.appeals import events, services
from auctions.appeals.models import Appeal, Stage


@events.CLOSE.on_due
def close_by_silence(appeal: Appeal, *, due_at: datetime, now: datetime) -> None:
    services.store_ending(appeal, Stage.TACITLY_CLOSED, letter="", actor=None, now=due_at)
