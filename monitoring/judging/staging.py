"""A delivery's file as Parquet days in a temporary folder. A refusal can come with its last row, so nothing is stored yet."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import date, datetime, timedelta
from pathlib import Path
from typing import IO, NamedTuple
from uuid import uuid4

import numpy as np
from django.utils.translation import gettext as _

from core.rules.refusals import BadInput, Fault, OutOfOrder
from core.rules.trading_time import Decade, hours_in
from monitoring.decades.reach import Reported
from monitoring.decades.selectors import reported_decades
from monitoring.rules.band import is_good
from monitoring.rules.constants import MICRO, SECONDS_PER_HOUR
from monitoring.rules.doubts import Doubts, time_text
from monitoring.rules.equipment import LARGEST_DROOP, Equipment
from monitoring.rules.merging import Merged, merge, second_pass_start
from monitoring.rules.plausibility import doubts_about, refuse_wrong_units
from monitoring.rules.samples import Samples, by_day, day_seconds, instant_of, second_of
from monitoring.rules.storage import to_parquet
from monitoring.rules.telemetry import Telemetry, read_telemetry
from monitoring.telemetry.models import Delivery, Recording
from monitoring.telemetry.selectors import MOST_PARTS, in_force
from monitoring.telemetry.stored import samples_of
from monitoring.units.models import Block, Rating
from monitoring.units.selectors import block_named

CLOCK_SLACK_SECONDS = 300
"""By which a plant's clock may run ahead of ours."""
_NO_EQUIPMENT = Equipment(nominal=MICRO, droop=LARGEST_DROOP)
"""The operator's record has no power to compare with it."""


class Staged(NamedTuple):
    recording: Recording
    """Unsaved, and without its file."""
    path: Path
    changed: tuple[datetime, datetime]


@dataclass
class Sheet:
    """What one block's part of the file comes to."""

    doubts: Doubts
    days: list[Staged] = field(default_factory=list)
    reported: list[int] = field(default_factory=list)
    """The ends of each stretch in which it changes seconds that a report rests on."""
    turn: int | None = None
    """As `second_pass_start` gives it."""


class Staging:
    def __init__(self, delivery: Delivery, folder: Path) -> None:
        self.delivery, self.folder = delivery, folder
        self.days: list[Staged] = []
        self.warnings: list[Fault] = []
        unit, objection = delivery.unit, delivery.objection
        self.reported = Reported(
            unit,
            reported_decades(unit.provider_id if unit else None, by=delivery.created_at),
            objected=Decade(objection.period.first_date) if objection else None,
        )

    def read(self, file: IO[bytes]) -> None:
        sources, reported = self._sources(file), []
        for at, (block, source) in enumerate(zip(self._blocks(sources), sources, strict=True)):
            sheet = self._stage(block, source)
            if sheet.turn and any(doubt.code == "unrepeated_hour" for doubt in sheet.doubts):
                sheet = self._stage(
                    block, self._sources(file, instant_of(sheet.turn) - timedelta.resolution)[at]
                )
                message = _(
                    "The hour that Kyiv's clocks repeat was read as the second of the two, by the order of sending. Add offsets to be sure."
                )
                self.warnings.append(Fault(code="second_pass", message=message, sheet=source.sheet))
            self.days += sheet.days
            self.warnings += (replace(doubt, sheet=source.sheet) for doubt in sheet.doubts)
            reported += sheet.reported
        if reported:
            self._tell_of_reported({"first": time_text(min(reported)), "last": time_text(max(reported))})

    def _tell_of_reported(self, span: dict[str, str]) -> None:
        if self.delivery.created_by.is_operator:
            message = _(
                "Reported hours rest on the seconds from %(first)s to %(last)s. They will be judged again, and may need a new report and act."
            )
            self.warnings.append(Fault(code="rejudges_reported", message=message % span))
            return
        message = _(
            "Reported hours rest on the seconds from %(first)s to %(last)s, so new telemetry for them counts only with an objection to their report."
        )
        if not self.days:
            raise OutOfOrder("already_reported", message % span)
        self.warnings.append(Fault(code="already_reported", message=message % span))

    def _sources(self, file: IO[bytes], after: datetime | None = None) -> list[Telemetry]:
        unit, days = self.delivery.unit, (self.delivery.first_date, self.delivery.last_date)
        blocks = [each for each in unit.blocks.all() if self.delivery.block in (None, each)] if unit else []
        carries_fcr = any(each.serves_between(*days, duty=Rating.Duty.FCR) for each in blocks)
        file.seek(0)
        return read_telemetry(
            file, days=days, after=after, frequency_only=not unit, carries_fcr=carries_fcr, threads=2
        )

    def _blocks(self, sources: list[Telemetry]) -> list[Block | None]:
        unit, chosen = self.delivery.unit, self.delivery.block
        if unit is None or chosen:
            if len(sources) > 1:
                raise BadInput(
                    "several_sheets",
                    _("The workbook has several sheets of telemetry, where one is expected."),
                )
            return [chosen]
        days = self.delivery.first_date, self.delivery.last_date
        serving = [each for each in unit.blocks.all() if each.serves_between(*days)] or [*unit.blocks.all()]
        if len(sources) == len(serving) == 1:
            return [*serving]
        if sources[0].sheet is None:
            raise BadInput("no_block", _("The unit has several blocks. Say which one the file is for."))
        blocks: list[Block | None] = [block_named(unit, source.sheet or "") for source in sources]
        if len(set(blocks)) < len(blocks):
            raise BadInput("several_sheets", _("Two sheets name the same block."))
        return blocks

    def _stage(self, block: Block | None, source: Telemetry) -> Sheet:
        sheet, delivery = Sheet(source.doubts), self.delivery
        for at, (day, given) in enumerate(self._days(source)):
            versions = in_force(block, day)
            stored = samples_of(versions)
            if at == 0 and not delivery.replaces:
                sheet.turn = second_pass_start(
                    stored, given, received=second_of(delivery.created_at) + CLOCK_SLACK_SECONDS
                )
            _check(block, day, given, stored, source)
            merged = merge(stored, given, replaces=delivery.replaces)
            if merged.contested and not delivery.replaces:
                message = _(
                    "Some seconds are stored already with other readings, which stay. To change them, send the file as a replacement."
                )
                sheet.doubts.add(
                    Fault(code="stored_differently", message=message, date=day), merged.contested
                )
            start, end = map(second_of, self.reported.open_part(day))
            is_open = (start <= given.second) & (given.second < end)
            if not is_open.all():
                closed = given[~is_open]
                if self._changes(merge(stored, closed, replaces=delivery.replaces)):
                    sheet.reported += closed.second[[0, -1]].tolist()
                if not delivery.created_by.is_operator:
                    if not len(given := given[is_open]):
                        continue
                    merged = merge(stored, given, replaces=delivery.replaces)
            if self._changes(merged):
                sheet.days.append(self._keep(block, day, given, merged, versions))
        return sheet

    def _changes(self, merged: Merged) -> bool:
        return bool(len(merged.added) or (merged.contested and self.delivery.replaces))

    def _days(self, source: Telemetry) -> Iterator[tuple[date, Samples]]:
        for day, given in by_day(source.batches):
            if len(given):
                if given.second[-1] > second_of(self.delivery.created_at) + CLOCK_SLACK_SECONDS:
                    message = _(
                        "The telemetry reaches %s, which hadn't come yet. Check its clock and time zone."
                    )
                    raise BadInput("not_yet", message % time_text(given.second[-1]))
                yield day, given

    def _keep(
        self, block: Block | None, day: date, given: Samples, merged: Merged, versions: list[Recording]
    ) -> Staged:
        replaces = self.delivery.replaces
        is_whole = replaces or len(versions) in (0, MOST_PARTS)
        kept, changed = merged.whole if is_whole else merged.added, given if replaces else merged.added
        path = self.folder / uuid4().hex
        path.write_bytes(to_parquet(kept))
        hours = (
            merged.whole.second[is_good(merged.whole.frequency)] - day_seconds(day).start
        ) // SECONDS_PER_HOUR
        recording = Recording(
            block=block,
            date=day,
            version=versions[0].version + 1 if versions else 1,
            delivery=self.delivery,
            is_whole=is_whole,
            first_at=instant_of(kept.second[0]),
            last_at=instant_of(kept.second[-1]),
            added=len(merged.added),
            replaced=merged.contested if replaces else 0,
            coverage=np.bincount(hours, minlength=hours_in(day)).tolist(),
        )
        return Staged(recording, path, (instant_of(changed.second[0]), instant_of(changed.second[-1])))


def _check(block: Block | None, day: date, given: Samples, stored: Samples, source: Telemetry) -> None:
    """Units are judged with the day's other samples, so that a short batch fares as it would in a whole file."""
    rating = block and (block.rating_on(day) or block.ratings.all()[0])
    equipment, step = (rating.equipment(), rating.step) if rating else (_NO_EQUIPMENT, 1)
    try:
        refuse_wrong_units(Samples.joined([given, stored]), equipment)
    except BadInput as refusal:
        refusal.faults = tuple(replace(fault, sheet=source.sheet) for fault in refusal.faults)
        raise
    for fault, count in doubts_about(given, equipment, step=step):
        source.doubts.add(fault, count)
