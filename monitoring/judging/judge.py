from datetime import datetime

from django.db import transaction

from monitoring.days.marking import hold_days
from monitoring.days.models import UnitDay
from monitoring.decades.following import follow_period
from monitoring.decades.position import days_of
from monitoring.decades.selectors import period_on
from monitoring.judging.gathering import Gathered
from monitoring.telemetry.models import Recording
from monitoring.units.selectors import units_in_full


def judge_day(day: UnitDay, *, now: datetime) -> None:
    unit = units_in_full().get(pk=day.unit_id)
    gathered = Gathered(unit, day.date)
    evidence = gathered.evidence
    doubts = [[each.piece.code, doubt.code, doubt.hour] for each in evidence.judged for doubt in each.doubts]
    # A replacement may hide a failed hour, so the officer is shown that there was one.
    replaced = Recording.objects.filter(block__unit=unit, date=day.date, replaced__gt=0).values_list(
        "block__code", flat=True
    )
    found = {
        "findings": evidence.findings(),
        "coverage": evidence.coverage(),
        "warnings": doubts + [[code, "replaced", None] for code in sorted(set(replaced))],
        "sources": [
            [str(each.block or ""), each.date.isoformat(), each.version, each.file.sha256]
            for each in gathered.recordings
        ],
    }
    with transaction.atomic():
        hold_days()
        # If its inputs have changed meanwhile, these findings are dropped.
        if not UnitDay.objects.filter(pk=day.pk, revision=day.revision).update(
            **found, is_current=True, has_failed=False
        ):
            return
        period = period_on(unit.provider_id, day.date)
        # Before the first report nothing hangs on verdicts, and after it a half-judged decade would mislead.
        if (
            period
            and period.reports.exists()
            and not days_of(period).filter(is_current=False, has_failed=False).exists()
        ):
            follow_period(period, now=now)
