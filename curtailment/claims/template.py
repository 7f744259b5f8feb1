"""The table that a producer fills in."""

from datetime import datetime

from django.utils.translation import gettext as _

from core.rules.trading_time import KYIV, is_skipped_or_repeated
from core.tables import Sheet, to_xlsx
from curtailment.months.inputs import Inputs
from curtailment.months.models import Month
from curtailment.months.proposals import with_neighbours
from curtailment.rules.estimate import base_hour_of
from curtailment.rules.statement import Unit
from curtailment.rules.tables import metering_layout
from curtailment.units.models import kilo


def metering_template(month: Month) -> bytes:
    """A row for each period and meter that the month's commands need, with what was sent so far."""
    inputs, rows = Inputs.load(month), []
    stored = {(each.unit_id, each.reference): each for each in month.readings.all()}
    for unit_id, unit in with_neighbours(inputs).items():
        length, needed = unit.period_minutes, _needed(unit, len(inputs.by_unit[unit_id]))
        for name in ("", *inputs.units[unit_id].rating_on(month.first_date).references):
            sent = stored.get((unit_id, name))
            series, marked = (
                (sent.series, sent.curtailed) if sent and sent.period_minutes == length else ({}, [])
            )
            for start in sorted(needed):
                energy = kilo(series[start]) if start in series else None
                flag = _("Yes") if start.isoformat() in marked else None
                rows.append((unit.code, _as_typed(start), energy, name or None, flag))
    headings = [column.heading for column in metering_layout({}).columns]
    return to_xlsx(Sheet(f"{month.first_date:%Y-%m}", headings, rows))


def _needed(unit: Unit, count: int) -> set[datetime]:
    """For its first `count` commands, which are the month's own."""
    own, length = unit.commands[:count], unit.period_minutes
    spans = [span for each in own for span in (base_hour_of(unit, each), each.span)]
    before = {each.span.period_before(length) for each in own}
    return before | {start for span in spans for start in span.periods(length)}


def _as_typed(start: datetime) -> str:
    """With its offset only in the hour that comes twice."""
    local = start.astimezone(KYIV)
    return local.isoformat(" ", "minutes") if is_skipped_or_repeated(local) else f"{local:%Y-%m-%d %H:%M}"
