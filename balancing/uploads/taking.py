"""Reads an upload, and stores the rows of the parties that have no fault."""

from collections.abc import Iterator
from datetime import date, datetime
from typing import IO

import numpy as np
from django.utils.translation import gettext as _

from balancing.inputs.groups import load_series, refresh_days
from balancing.inputs.models import StoredSeries, Upload
from balancing.inputs.prices import store_prices
from balancing.parties.models import Membership, Point
from balancing.parties.selectors import during, in_pieces
from balancing.reports.models import Report
from balancing.rules.blocks import Reader
from balancing.rules.escrow import ReportKind
from balancing.rules.gathering import Gathered, Sheet
from balancing.rules.intake import Intake, months_to_judge
from balancing.rules.months import Mask, month_of, pack
from balancing.rules.price_table import read_prices
from balancing.rules.series import Grade, Input, Series
from balancing.rules.statement import Period
from balancing.uploads.owners import Directory
from core.rules.refusals import BadInput, Fault
from core.rules.trading_time import kyiv_date
from core.tables import UPLOAD_LIMITS

LEAST_TOP_PRICE = 100_00
"""Kopecks. A whole day below it is priced by the kWh."""


class PriceFile:
    def __init__(self, upload: Upload, file: IO[bytes]) -> None:
        self.upload, self.table = upload, read_prices(file.read(UPLOAD_LIMITS.file_bytes + 1))
        if self.table.differences:
            message = _("The file's own payment prices aren't those of the formula, so none is taken.")
            raise BadInput("other_payment_price", message, faults=self.table.differences[:100])
        published = self.table.published
        if len(published) >= 23 and max(map(max, published.values())) < LEAST_TOP_PRICE:
            raise BadInput(
                "wrong_unit", _("No price reaches 100 UAH. Check that they are per MWh, and not per kWh.")
            )

    def store(self, now: datetime) -> None:
        upload, published = self.upload, self.table.published
        store_prices(published, upload)
        upload.state, upload.rows = Upload.State.TAKEN, len(published)
        upload.first_date, upload.last_date = min(published).date, max(published).date
        months = sorted({month_of(hour.date).first_date for hour in published})
        reported = (note for first in months for note in _reported(first, prices__isnull=False))
        upload.notes = [each.as_json() for each in (*self.table.notes, *reported)]


class SeriesFile:
    def __init__(self, upload: Upload, file: IO[bytes]) -> None:
        self.upload, self.directory, self.reader = upload, Directory(upload.kind), Reader(upload.kind)
        codes = [each.code for each in self.directory.parties]
        self.gathered = Gathered(upload.kind, self.directory.sources, codes).read(self.reader.blocks(file))
        self.period = (
            Period(upload.first_date, upload.last_date) if upload.first_date and upload.last_date else None
        )
        self.months = months_to_judge(self.gathered, self.period)
        if not (self.gathered.rows or upload.is_whole_market):
            raise BadInput("empty_table", _("The table is empty."))

    @property
    def grade(self) -> Grade:
        return (
            Grade.OPERATIONAL if self.upload.kind.is_metered and not self.upload.is_certified else Grade.FINAL
        )

    def store(self, now: datetime) -> None:
        """Under the lock `INPUTS`, so the groups stand still."""
        upload, notes, taken, days = self.upload, self.reader.notes, set(), list[date]()
        ownership = {month.first_date: self.directory.ownership(month) for month in self.months}
        intake = Intake(
            self.gathered,
            ownership,
            self.reader.complaints,
            self.grade,
            kyiv_date(now),
            self.period,
            upload.is_whole_market,
            upload.allows_leaps,
        )
        for first, accepted in intake.judge().items():
            sheet = self.gathered.sheets.pop(first)
            parties = {
                self.directory.parties[at].pk for at in np.unique(ownership[first].parties[accepted]).tolist()
            }
            codes = self._store_month(sheet, accepted)
            taken |= parties
            days += [sheet.month.days[at] for at in np.flatnonzero(accepted.any(axis=0)).tolist()]
            if upload.kind == Input.ENERGY:
                groups = Membership.objects.filter(
                    during(sheet.month.period), member__units__party__in=parties
                )
                parties |= set(groups.values_list("party", flat=True))
            refresh_days(parties, sheet.month)
            notes += [*_reported(first, party__in=parties), *self._outweighed(first, codes)]

        upload.rows, upload.parties_taken = self.gathered.rows, len(taken)
        upload.first_date, upload.last_date = (
            min(days, default=upload.first_date),
            max(days, default=upload.last_date),
        )
        upload.notes = [each.as_json() for each in notes]
        upload.refused = [
            {"party": party, "faults": [each.as_json() for each in faults]}
            for party, faults in sorted(intake.refused.items())
        ]
        states = Upload.State
        upload.state = (
            states.TAKEN if not upload.refused else states.PARTLY_TAKEN if taken else states.REFUSED
        )

    def _store_month(self, sheet: Sheet, accepted: Mask) -> list[str]:
        """The days that the file leaves out stay as they are."""
        kind, month = self.upload.kind, sheet.month
        places = {self.directory.sources[at]: at for at in np.flatnonzero(accepted.any(axis=1)).tolist()}
        for codes in in_pieces(places, 500):
            stored, rows = load_series(month, codes, kind_code=kind), []
            for code in codes:
                old, days = stored.get((kind, code)) or Series.empty(kind, month), accepted[places[code]]
                figures = np.where(month.by_hour(days), sheet.figures[:, places[code]], old.figures)
                marks = np.where(
                    days, np.array([[self.grade], [self.upload.serial]]), [old.grades, old.versions]
                )
                rows.append(
                    StoredSeries(
                        kind_code=kind,
                        source=code,
                        first_date=month.first_date,
                        figures=pack(figures),
                        days=pack(marks),
                    )
                )
            key = ["first_date", "source", "kind_code"]
            StoredSeries.objects.bulk_create(
                rows, update_conflicts=True, unique_fields=key, update_fields=["figures", "days"]
            )
        return list(places)

    def _outweighed(self, first_date: date, codes: list[str]) -> Iterator[Fault]:
        if self.upload.kind != Input.METERING:
            return
        given = StoredSeries.objects.filter(first_date=first_date, kind_code=Input.IMBALANCES).values(
            "source"
        )
        if set(codes) & set(Point.objects.filter(member__code__in=given).values_list("code", flat=True)):
            message = _(
                "Some of these members have imbalances given for %s. Where those are certified, they stay in force."
            )
            yield Fault(code="imbalance_given", message=message % f"{first_date:%m.%Y}")


def _reported(first_date: date, **whose: object) -> Iterator[Fault]:
    if Report.objects.filter(first_date=first_date, kind_code=ReportKind.MONTHLY, **whose).exists():
        message = _(
            "Monthly reports for %s are already issued. These figures count once you start a correction."
        )
        yield Fault(code="already_reported", message=message % f"{first_date:%m.%Y}")
