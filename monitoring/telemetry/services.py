"""Taking a file in. A worker reads it, so the request only keeps it."""

import hashlib
from datetime import date, datetime
from uuid import UUID

from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import Max
from django.utils import translation
from django.utils.translation import gettext as _

from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.services import record
from core.db.locks import lock
from core.files.services import safe_name
from core.jobs.pieces import SharedWork
from core.rules.field_checks import invalid, require_between
from core.rules.refusals import Forbidden
from core.rules.trading_time import DAY, FIRST_DATE, kyiv_date
from core.uploads import FileKind
from monitoring.telemetry import events
from monitoring.telemetry.models import Delivery, PushToken
from monitoring.units.models import ReserveUnit
from monitoring.units.selectors import block_named

TELEMETRY = FileKind(("csv", "tsv", "txt", "gz", "parquet", "xlsx", "xls", "ods"), 2000)
READING = "monitoring.read"
"""The code of the shared work, which stands above this subject."""
RECENT_DAYS = 31
"""How far back a batch that names no day may reach."""


def may_send(user: User, unit: ReserveUnit | None) -> bool:
    try:
        require_sender(user, unit)
    except Forbidden:
        return False
    return True


def require_sender(user: User, unit: ReserveUnit | None) -> None:
    if unit is None or user.is_operator:
        require(user, Permission.DISPATCH)
    else:
        require(user, Permission.TRADE, company_id=unit.provider_id)


def send_telemetry(
    *,
    unit: ReserveUnit | None,
    file: File,
    block: str = "",
    first_date: date | None = None,
    last_date: date | None = None,
    replaces: bool = False,
    push_token: PushToken | None = None,
    actor: User,
    now: datetime,
) -> Delivery:
    """Without a unit, it is the operator's frequency record."""
    require_sender(actor, unit)
    if push_token and (replaces or push_token.unit != unit):
        raise Forbidden("push_token", _("This token can only add telemetry, and only where it was issued."))
    TELEMETRY.check(file)
    delivery = new_delivery(unit, file, block, _days(first_date, last_date, now), actor=actor, now=now)
    delivery.replaces, delivery.push_token = replaces, push_token
    # Copying a year's file takes seconds, and on SQLite a transaction would keep offers waiting that long.
    delivery.source = default_storage.save(delivery.own_file_name, file)
    with transaction.atomic():
        enqueue(delivery, now=now)
        if not push_token:  # A batch a minute would bury the log, and its own row is record enough.
            record(
                events.UPLOADED, subject=delivery, actor=actor, now=now, details={"sha256": delivery.sha256}
            )
    return delivery


def _days(first_date: date | None, last_date: date | None, now: datetime) -> tuple[date, date]:
    if first_date is None:
        if last_date:
            raise invalid("first_date", _("Give the first day too."))
        return kyiv_date(now) - RECENT_DAYS * DAY, kyiv_date(now)
    require_between(first_date, field="first_date", first=FIRST_DATE, now=now)
    require_between(last_date or first_date, field="last_date", first=first_date, now=now)
    return first_date, last_date or first_date


def new_delivery(
    unit: ReserveUnit | None, file: File, block: str, days: tuple[date, date], *, actor: User, now: datetime
) -> Delivery:
    """Unsaved, and without its `source`."""
    digest = hashlib.sha256()
    for chunk in file.chunks():
        digest.update(chunk)
    return Delivery(
        unit=unit,
        block=block_named(unit, block) if unit and block else None,
        first_date=days[0],
        last_date=days[1],
        name=safe_name(file.name or ""),
        size=file.size,
        sha256=digest.hexdigest(),
        language=translation.get_language() or actor.language,
        created_by=actor,
        created_at=now,
    )


def enqueue(delivery: Delivery, *, now: datetime) -> None:
    lock("telemetry queue")
    delivery.place = (Delivery.objects.aggregate(last=Max("place"))["last"] or 0) + 1
    delivery.state, delivery.attempts = Delivery.State.WAITING, 0
    delivery.save()
    order_reading(delivery.unit_id, now=now)


def order_reading(unit_id: UUID | None, *, now: datetime) -> None:
    SharedWork.known[READING].order([{"unit_id": unit_id and str(unit_id)}], now=now)


def delete_spent_files(*, now: datetime) -> None:
    for delivery in Delivery.objects.filter(delete_at__lte=now).only("pk"):
        default_storage.delete(delivery.own_file_name)
        Delivery.objects.filter(pk=delivery.pk).update(delete_at=None)
