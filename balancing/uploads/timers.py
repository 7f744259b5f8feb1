from datetime import datetime

from balancing.corrections.events import COMPLETED
from balancing.corrections.models import Correction
from balancing.uploads.jobs import take_uploads
from core.audit.services import on_recorded


@on_recorded(COMPLETED)
def take_those_that_waited(correction: Correction, *, now: datetime) -> None:
    take_uploads.order(now=now)
