from datetime import datetime

from balancing.guarantees.events import INSTRUMENT_ADDED, INSTRUMENT_RELEASED
from balancing.guarantees.models import Instrument
from balancing.parties.models import Party
from balancing.parties.tasks import ensure
from balancing.rules.terms import last_day
from balancing.standing import events
from balancing.standing.following import follow_parties
from core.audit.services import on_recorded


@on_recorded(INSTRUMENT_ADDED, INSTRUMENT_RELEASED)
def follow_instrument(instrument: Instrument, *, now: datetime) -> None:
    follow_parties([instrument.party_id], now=now)


@events.WAIT.on_due
def ask_for_decision(party: Party, *, due_at: datetime, now: datetime) -> None:
    """A reconstruction. The platform itself never declares default."""
    ensure(events.DECIDE, party, event_date=last_day(due_at), now=due_at)
