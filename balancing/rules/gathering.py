"""The rows of one file, laid out by month, source and hour. Nothing is judged yet but whether a row has a place."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np
from numpy.typing import NDArray

from balancing.rules.blocks import Block
from balancing.rules.columns import EMPTY
from balancing.rules.months import Figures, Mask, Month, month_of
from balancing.rules.series import FIGURES, Input
from core.rules import formats
from core.rules.i18n import _
from core.rules.refusals import TooLarge
from core.rules.trading_time import hours_in, no_such_hour
from core.tables.table import Values
from core.tables.texts import folded

MOST_SOURCE_MONTHS = 20_000
"""It bounds the memory that a file takes."""
NOBODY, UNKNOWN = -1, -2


@dataclass
class Sheet:
    """A month of every known source."""

    month: Month
    figures: Figures
    """By figure, source and hour."""
    counts: NDArray[np.uint16]
    """How often each source's hour is given."""
    named: NDArray[np.int32]
    """By source and day, the party that the rows name."""


@dataclass(frozen=True)
class Stray:
    """The first row of a kind that has no place."""

    code: str
    message: str
    party: str
    source: str
    day: date
    hour: int


class Gathered:
    def __init__(self, kind: Input, sources: Sequence[str], parties: Sequence[str]) -> None:
        self.kind, self.sources, self.parties = kind, sources, parties
        self._places = {
            name: {folded(code): at for at, code in enumerate(codes)}
            for name, codes in (("sources", sources), ("parties", parties))
        }
        self.sheets: dict[date, Sheet] = {}
        self.strays: dict[tuple[str, str, str], Stray] = {}
        self.rows = 0

    def read(self, blocks: Iterable[Block]) -> "Gathered":
        for block in blocks:
            self._add(block)
        return self

    def sheet(self, month: Month) -> Sheet:
        if month.first_date not in self.sheets:
            if self.sheets and (len(self.sheets) + 1) * len(self.sources) > MOST_SOURCE_MONTHS:
                message = _(
                    "A file for this market may span %(most)s months, and this one goes from %(days)s."
                )
                firsts = [*self.sheets, month.first_date]
                facts = {"most": len(self.sheets), "days": formats.period(min(firsts), max(firsts))}
                raise TooLarge("table_too_large", message % facts)
            shape = len(self.sources), len(month.hours)
            self.sheets[month.first_date] = Sheet(
                month,
                np.zeros((len(FIGURES[self.kind]), *shape), np.int64),
                np.zeros(shape, np.uint16),
                np.full((len(self.sources), len(month.days)), NOBODY, np.int32),
            )
        return self.sheets[month.first_date]

    def place_of(self, name: str, code: str | None) -> int:
        places = self._places[name]
        return places.get(code, places.get(folded(code), UNKNOWN)) if code else NOBODY

    def _add(self, block: Block) -> None:
        self.rows += len(block.hours)
        sources = block.sources.as_numbers(lambda code: self.place_of("sources", code))
        parties = block.parties.as_numbers(lambda code: self.place_of("parties", code))
        is_an_hour = (block.hours >= 1) & (block.hours <= block.days.as_numbers(hours_in))
        self._stray(block, sources < 0, "unknown_code")
        self._stray(block, parties == UNKNOWN, "unknown_party")
        self._stray(block, ~is_an_hour, "no_such_hour")

        by_month = defaultdict(set)
        for day in block.days.parsed:
            by_month[month_of(day)].add(day)
        day_places = block.days.as_numbers(lambda day: day.day - 1)
        columns = _with_idle_directions(block.figures) if self.kind == Input.ENERGY else block.figures
        for month, days in by_month.items():
            rows = np.flatnonzero((sources >= 0) & is_an_hour & block.days.where(days.__contains__))
            sheet, source, day = self.sheet(month), sources[rows], day_places[rows]
            cells = source * len(month.hours) + month.starts[day] + block.hours[rows] - 1
            np.add.at(sheet.counts.reshape(-1), cells, np.uint16(1))
            for into, figures in zip(sheet.figures, columns, strict=True):
                into.reshape(-1)[cells] = figures[rows]
            sheet.named[source, day] = parties[rows]

    def _stray(self, block: Block, mask: Mask, code: str) -> None:
        rows = np.flatnonzero(mask)
        pairs = block.parties.index[rows].astype(np.int64) << 32 | block.sources.index[rows]
        for row in rows[np.unique(pairs, return_index=True)[1]].tolist():
            party, source = (_code_at(each, row) for each in (block.parties, block.sources))
            day = block.days.at(row)
            message = {
                "unknown_code": _("This code isn't registered for the balancing market."),
                "unknown_party": _("No party in this role has this X-code."),
                "no_such_hour": no_such_hour(day),
            }[code]
            if len(self.strays) < MOST_SOURCE_MONTHS:
                stray = Stray(code, message, party, source, day, int(block.hours[row]))
                self.strays.setdefault((code, party, source), stray)


def _with_idle_directions(figures: list[Figures]) -> list[Figures]:
    """A unit goes one way in most hours, and the other way's cells are then often left empty."""
    filled = []
    for volume, price in (figures[:2], figures[2:]):
        is_idle = (price == EMPTY) & np.isin(volume, (0, EMPTY))
        filled += [np.where(is_idle, 0, each) for each in (volume, price)]
    return filled


def _code_at(values: Values, row: int) -> str:
    return (values.at(row) or "")[:40]
