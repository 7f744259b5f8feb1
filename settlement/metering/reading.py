"""Reading metering as a plant keeps it: in its own units, by day numbers, and with units' names."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from django.utils.translation import gettext as _

from core.layouts.answers import NO_ANSWERS, Answers, OtherScale, Subject
from core.rules import formats
from core.rules.refusals import BadInput, Fault
from core.rules.trading_time import Decade
from core.tables import (
    DATE,
    ENERGY_MWH,
    HOUR,
    MWH_UNITS,
    UNIT,
    Codes,
    Column,
    Layout,
    Number,
    Scaled,
    Source,
    Table,
    read_table,
)
from settlement.rules.metering import Reading, within_decade

GENERATION = replace(
    ENERGY_MWH,
    name="generation_mwh",
    headers=("Виробництво", "Виробіток", "Generation", "Виробництво електроенергії"),
    other_meanings=("відпуск", "віддача", "output", "споживання", "consumption", "власні потреби"),
)
_HINTS = ("Час за годинником", "Clock time", "Акцептовано, МВт", "Accepted, MW", "Джерело даних")

_KWH = ("кВт·год", "kWh", "кВтгод", "кВт·г", "кВтг", "кВт·ч", "кВтч", "kW·h")
_THOUSAND_KWH = tuple(f"{thousand} {unit}" for unit in _KWH for thousand in ("тис.", "тыс.", "thousand"))
# Each with its spellings, and the decimal place at which it counts watt-hours.
SCALES = {"mwh": (MWH_UNITS, 6), "kwh": (_KWH, 3), "thousand_kwh": (_THOUSAND_KWH, 6)}
_MOST_WH = 10**11


class Read(NamedTuple):
    readings: list[Reading]
    notes: list[Fault]
    questions: list[Fault]
    doubtful_titles: list[str]
    sheets: set[str | None]


def scale_titles() -> dict[str, str]:
    return {"mwh": _("MWh"), "kwh": _("kWh"), "thousand_kwh": _("thousand kWh")}


@dataclass(frozen=True, kw_only=True)
class Metered:
    """One of the tables that a delivery is made of."""

    kind: str
    title: str
    decade: Decade
    codes: Sequence[str]
    meant: Sequence[str]
    """Whose a table that names no unit can be."""
    names: Mapping[str, str] = field(default_factory=dict)
    figure: Column = ENERGY_MWH

    @property
    def subject(self) -> Subject:
        figure = _("Generation") if self.figure is GENERATION else _("Output")
        columns = {"unit": _("Unit"), "date": _("Date"), "hour": _("Hour"), self.figure.name: figure}
        return Subject(
            kind=self.kind,
            title=self.title,
            layout=self._layout("mwh"),
            columns=columns,
            scales=scale_titles(),
            units=self.meant,
        )

    def _layout(self, scale: str) -> Layout:
        unit = replace(UNIT, parse=Codes(self.codes, names=self.names, trusts_titles=True))
        units, places = SCALES[scale]
        most = _MOST_WH // 10**places
        figure = replace(
            self.figure.or_empty(),
            parse=Scaled(places, Number(minimum=-most, maximum=most, units=units)),
            units=units,
            other_units=MWH_UNITS if scale == "kwh" else (),
        )
        return Layout(
            (unit.optional() if len(self.meant) == 1 else unit, DATE, HOUR, figure),
            informative=_HINTS,
            period=(self.decade.first_date, self.decade.last_date),
        )

    def read(self, source: Source, answers: Answers = NO_ANSWERS) -> Read:
        """An empty cell is no reading."""
        table = self._table(source, answers)
        readings = [
            Reading(code or self.meant[0], day, hour, energy, row + 1)
            for row, (code, day, hour, energy) in zip(table.rows.tolist(), table, strict=True)
            if energy is not None
        ]
        if not readings:
            message = _("The column “%s” has no figures. Fill it in, save the file, and send it again.")
            heading = _("Generation, MWh") if self.figure is GENERATION else _("Output, MWh")
            raise BadInput("empty_column", message % heading)
        notes, kept = table.notes, within_decade(readings, self.decade)
        if len(kept) < len(readings):
            message = _("Only the days of this decade were read: %s.")
            days = formats.period(self.decade.first_date, self.decade.last_date)
            notes.append(Fault(code="other_days_skipped", message=message % days))
        if answers.scale not in ("", "mwh"):
            message = _("The figures were converted from %s to MWh.") % scale_titles()[answers.scale]
            notes.append(Fault(code="converted", message=message))
        if len(self.codes) > 1 and None in table.values[UNIT.name].parsed:
            message = _("The table names no unit, and only this one has awards in the decade.")
            notes.append(Fault(code="unit_assumed", message=message, unit=self.meant[0]))
        return Read(
            kept,
            notes,
            table.questions,
            table.doubtful_titles,
            {grid.sheet for grid in table.sheets or [table.grid]},
        )

    def _table(self, source: Source, answers: Answers) -> Table:
        try:
            return read_table(source, self._layout(answers.scale or "mwh"), choices=answers.choices)
        except BadInput as refusal:
            faults = [replace(fault, field=None) for fault in refusal.faults]
            codes = {fault.code for fault in faults}
            if "wrong_unit" in codes and (scale := self._scale_named(source, answers)):
                message = _(
                    "The figures are in %s. Confirm that, and they are read in that unit and kept in MWh."
                )
                faults = [
                    replace(
                        faults[0],
                        code="wrong_unit",
                        message=message % scale_titles()[scale],
                        field="energy_unit",
                    )
                ]
            elif beyond := [
                f
                for f in refusal.faults
                if f.code == "out_of_range" and f.field == self.figure.name and not answers.scale
            ]:
                scale, hint = "kwh", _("Are the readings in kWh?")
                faults = [replace(beyond[0], message=f"{beyond[0].message} {hint}", field=None)]
            else:
                refusal.faults = tuple(faults)
                raise
            other = OtherScale(refusal.code, refusal.message, faults=faults)
            other.scale = scale
            raise other from refusal

    def _scale_named(self, source: Source, answers: Answers) -> str | None:
        """The one in which the table's own words for its unit are right."""
        for scale in SCALES.keys() - {answers.scale or "mwh"}:
            try:
                read_table(source, self._layout(scale), choices=answers.choices)
            except BadInput as refusal:
                if any(fault.code == "wrong_unit" for fault in refusal.faults):
                    continue
            return scale
        return None
