"""A worker's handling of one delivery. It may be cut short anywhere and run again."""

from collections.abc import Iterable, Iterator
from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from django.db import transaction
from django.utils import translation
from django.utils.translation import gettext as _

from billing.cases.pairs import hold
from core.audit.services import record
from core.files.services import store_document
from core.jobs.pieces import MOST_ATTEMPTS
from core.rules.refusals import Fault, Refusal
from core.rules.trading_time import DAY
from monitoring.days.marking import hold_days, mark_telemetry
from monitoring.decades.following import follow_period
from monitoring.judging.gathering import Gathered
from monitoring.judging.staging import Staged, Staging
from monitoring.rules.findings import Finding, Verdict
from monitoring.rules.storage import from_parquet
from monitoring.telemetry import events
from monitoring.telemetry.models import Delivery, Recording
from monitoring.units.selectors import units_in_full


def take_delivery(delivery: Delivery, *, now: datetime) -> None:
    if delivery.unit_id:
        delivery.unit = units_in_full().get(pk=delivery.unit_id)
    delivery.attempts += 1
    delivery.save(update_fields=["attempts"])
    with translation.override(delivery.language):
        try:
            # A file that kills its worker each time mustn't hold up the rest for ever.
            if delivery.attempts >= MOST_ATTEMPTS:
                raise Refusal(
                    "work_failed", _("The file couldn't be read, and nothing of it is kept. Send it again.")
                )
            _take(delivery, now)
        except Refusal as refusal:
            faults = [fault for fault in refusal.faults if fault.message != refusal.message]
            _end(
                delivery,
                Delivery.State.REFUSED,
                [Fault(code=refusal.code, message=refusal.headline), *faults],
                now,
            )


def _take(delivery: Delivery, now: datetime) -> None:
    with TemporaryDirectory() as folder, delivery.source.open("rb") as file:
        staging = Staging(delivery, Path(folder))
        staging.read(file)
        if delivery.is_on_trial:
            delivery.preview = list(_preview(delivery, staging.days))
            return _end(delivery, Delivery.State.HELD, staging.warnings, now)
        recordings = [_with_file(each, now) for each in staging.days]
    with transaction.atomic():
        hold_days()
        Recording.objects.bulk_create(recordings)
        mark_telemetry(delivery.unit_id, [each.changed for each in staging.days], now=now)
        _end(delivery, Delivery.State.STORED, staging.warnings, now)


def _with_file(staged: Staged, now: datetime) -> Recording:
    recording, unit = staged.recording, staged.recording.delivery.unit
    name = f"{f'{unit}-{recording.block}' if unit else 'frequency'}-{recording.date}-v{recording.version}.parquet"
    recording.file = store_document(
        staged.path.read_bytes(), name=name, company_id=unit.provider_id if unit else None, now=now
    )
    return recording


def _preview(delivery: Delivery, staged: list[Staged]) -> Iterator[dict[str, Any]]:
    """An objection's telemetry replaces, so each staged day is whole. The days beside it may be another decade's."""
    assert delivery.unit
    instead = {
        (each.recording.block, each.recording.date): from_parquet(each.path.read_bytes()) for each in staged
    }
    near = {each.recording.date + step for each in staged for step in (-DAY, 0 * DAY, DAY)}
    for day in delivery.unit.days.filter(date__in=near).order_by("date"):
        found = Gathered(delivery.unit, day.date, instead).evidence.findings()
        for each in day.allotted_hours({}):
            finding = found.get(each.service, {}).get(each.hour.hour, Finding(Verdict.NOT_MONITORED))
            if (after := finding.against(each.volume_mw).verdict) is not each.finding.verdict:
                place = {"date": day.date.isoformat(), "hour": each.hour.hour, "service": each.service}
                yield place | {"before": each.finding.verdict, "after": after}


@transaction.atomic
def _end(delivery: Delivery, state: str, notes: Iterable[Fault], now: datetime) -> None:
    if delivery.objection:
        hold(delivery.objection.period)
    else:  # An objection's file is evidence, and stays.
        delivery.source, delivery.delete_at = "", now + DAY
    delivery.state, delivery.place = state, None
    delivery.notes = [{"code": each.code, "message": str(each)} for each in notes]
    delivery.save()
    if state == Delivery.State.REFUSED and not _is_one_of_many(delivery):
        reason = delivery.notes[0]["message"]
        record(
            events.REFUSED, subject=delivery, actor=None, now=now, reason=reason, notify=[delivery.created_by]
        )
    if delivery.objection:
        follow_period(delivery.objection.period, now=now)


def _is_one_of_many(delivery: Delivery) -> bool:
    """A token's owner is told of the first refused batch, and not of one a minute after it."""
    if delivery.push_token_id is None:
        return False
    recent = Delivery.objects.filter(unit=delivery.unit, created_at__gt=delivery.created_at - DAY)
    return (
        recent.filter(push_token=delivery.push_token_id, state=Delivery.State.REFUSED)
        .exclude(pk=delivery.pk)
        .exists()
    )
