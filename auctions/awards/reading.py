"""A company may read its own awards while they are sealed from all others. Each reading is logged."""

from collections.abc import Iterable
from datetime import datetime

from django.db import transaction

from auctions.awards.events import READ_BY_OWNER
from auctions.awards.models import Result
from core.accounts.models import User
from core.audit.services import record


def log_sealed_reading(results: Iterable[Result], *, member: User, now: datetime) -> None:
    for result in results:
        with transaction.atomic():
            details = {"result": str(result)}
            record(READ_BY_OWNER, subject=member.company or member, actor=member, now=now, details=details)
