"""What titles, footnotes and number formats say of a table's figures, as its headers might."""

import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, time, timedelta

import numpy as np

from core.rules.i18n import _
from core.rules.refusals import Fault
from core.rules.trading_time import KYIV
from core.tables.cells import Cell, plain, shown
from core.tables.files.grid import Grid, Indices
from core.tables.hours import Form
from core.tables.layout.columns import HOUR, Column, Layout
from core.tables.layout.placing import Caption, Header, wrong_unit
from core.tables.layout.wording import FOREIGN_MONEY, UNIT_WORD, any_of, side_named, whole
from core.tables.texts import words

# A title may mention hryvnias or megawatts in passing; a matrix's corner doesn't.
_IN_PASSING = whole("грн UAH МВт MW MWh МВтгод")
_MONEY = re.compile(
    rf"(?<!\S)(?:(?:{any_of('тис тыс млн thousand')}) )?(?:{any_of(f'грн UAH коп {FOREIGN_MONEY}')})(?!\S)"
)

_VAT = any_of("ПДВ НДС VAT")
_WITH = any_of("з із зі с включно включаючи включає включають враховуючи урахуванням врахуванням учетом числі ч "
               "with incl including includes include inclusive inc gross")  # fmt: skip
_INCLUDED = any_of("включено враховано включений included inclusive incl")
_WITH_VAT = re.compile(
    rf"(?<!\S)(?:(?:{_WITH}) (?:{words('of')} |\d+ % )?(?:{_VAT})|(?:{_VAT}) (?:\d+ % )?(?:{words('is')} )?(?:{_INCLUDED}))(?!\S)"
)
_DENIED = re.compile(rf"(?<!\S)(?:{any_of('не not')}) \S+")
_WITHOUT_VAT = whole(["без ПДВ", "without VAT", "excl VAT", "excluding VAT"])

# A zone after a time of day belongs to that time, as in “Printed at 10:15 UTC”.
_ZONE = re.compile(
    r"(?<![\w:])(?<!:\d\d )(?:(?:utc|gmt)(?: ?([-+]) ?(\d\d?)(?::?00)?)?|ces?t|msk|мск|(?:за )?гринвіч\w*"
    r"|(?:центрально|середньо)європейськ\w*|всесвітн\w+ час\w*|central european)(?!\w)"
)
# An hour's mean power is as good as its energy, but that of its parts doesn't add up.
_POWER = ("потужність", "потужності", "навантаження", "power", "load")
_KYIV = re.compile("kyiv|kiev|київ")
_SIDES = {
    Form.START: whole(
        ["hour beginning", "hour starting", "start of the hour", "початок години", "початком години"]
    ),
    Form.END: whole(
        ["hour ending", "end of the hour", "кінець години", "кінцем години", "закінчення години"]
    ),
}


def titles_of(grid: Grid, header: Header) -> list[Caption]:
    name = [Caption(grid.sheet)] if grid.sheet else []
    return [
        *name,
        *captions_in(grid, range(header.row if header.top is None else header.top)),
        *header.captions,
    ]


def captions_in(grid: Grid, rows: Iterable[int]) -> list[Caption]:
    return [Caption(cell, row, at) for row in rows for at, cell in grid.row(row).items()]


def caption_faults(
    grid: Grid, header: Header, layout: Layout, captions: Sequence[Caption]
) -> Iterator[Fault]:
    """A caption speaks for the columns that don't speak for themselves."""
    first = header.blocks[0]
    figures = {
        c: header.cells.get(first[c.name], "") for c in layout.columns if c.is_figure and c.name in first
    }
    own_units = whole([unit for column in figures for unit in column.units])
    corner = [Caption(cell, header.row, at) for at, cell in header.cells.items()] if header.across else []
    for caption in [*captions, *corner]:
        text = words(caption.text)
        for column, heading in figures.items():
            is_bare = not UNIT_WORD.search(words(heading))
            if (is_bare and _names_other_unit(text, column, own_units, in_passing=caption not in corner)) or (
                _adds_vat(text, column) and not _WITHOUT_VAT.search(words(heading))
            ):
                yield grid.fault("wrong_unit", wrong_unit(caption.text, column), caption.row, caption.column)
                break
    # A column that a person has named still can't be in another unit.
    for block in header.blocks:
        for column in figures:
            cell = header.cells.get(block[column.name], "")
            is_said = block[column.name] in header.said
            if whole(column.other_units).search(words(cell)) or (is_said and is_in_other_unit(cell, column)):
                yield grid.fault("wrong_unit", wrong_unit(cell, column), header.row, block[column.name])


def is_in_other_unit(cell: Cell, column: Column) -> bool:
    rest = whole(column.units).sub("", words(cell))
    return bool(UNIT_WORD.search(rest)) or _adds_vat(words(cell), column)


def _names_other_unit(text: str, column: Column, own_units: re.Pattern[str], *, in_passing: bool) -> bool:
    if whole(column.other_units).search(whole(column.units).sub("", text)):
        return True
    rest = own_units.sub("", text)
    if in_passing:
        # A sum of money says nothing of volumes.
        rest = _IN_PASSING.sub("", rest if "UAH" in column.units else _MONEY.sub("", rest))
    return UNIT_WORD.search(rest) is not None


def _adds_vat(text: str, column: Column) -> bool:
    return "without VAT" in column.units and _WITH_VAT.search(_DENIED.sub("", text)) is not None


def format_faults(grid: Grid, header: Header, layout: Layout, rows: Indices) -> Iterator[Fault]:
    """One for each unit that number formats show beside the figures, and that isn't theirs."""
    figures = {
        at: layout[name] for block in header.blocks for name, at in block.items() if layout[name].is_figure
    }
    is_read = np.zeros(len(grid.ids), dtype=bool)
    is_read[rows] = True
    for unit, cells in grid.shown_units.items():
        wrong = {at for at, column in figures.items() if unit == "%" or is_in_other_unit(unit, column)}
        found = (c for c in cells if c[1] in wrong and c[0] < len(is_read) and is_read[c[0]] and grid.ids[c])
        if cell := next(found, None):
            message = _(
                "The cell's format shows “%(unit)s”, which is not the unit of “%(column)s”. Correct the figures, or their format."
            )
            yield grid.fault(
                "wrong_unit", message % {"unit": shown(unit), "column": figures[cell[1]].label}, *cell
            )


def zone_faults(
    grid: Grid, header: Header, captions: Sequence[Caption], days: Iterable[date]
) -> Iterator[Fault]:
    """An offset that is Kyiv's on all of the table's days is as good as its name."""
    at = header.blocks[0][HOUR.name]
    own = Caption(header.cells.get(at, ""), header.row, at)
    if _KYIV.search(plain(own.text).lower()):
        return
    offsets = {KYIV.utcoffset(datetime.combine(day, time(hour))) for day in days for hour in (0, 23)}
    for caption in [*captions, own]:
        text = plain(caption.text).lower()
        zone = _ZONE.search(text)
        if not zone or (
            zone[1] == "+" and (_KYIV.search(text) or offsets == {timedelta(hours=int(zone[2]))})
        ):
            continue
        message = _("“%s” names another time zone. Hours must be those of the Kyiv day.")
        yield grid.fault("wrong_unit", message % shown(caption.text), caption.row, caption.column)


def stated_side(header: Header, captions: Sequence[Caption]) -> Form | None:
    """Whether the table says that its times are the hours' starts or their ends."""
    if side := side_named(header.cells.get(header.blocks[0][HOUR.name], "")):
        return side
    sides = {
        side for side, phrase in _SIDES.items() for caption in captions if phrase.search(words(caption.text))
    }
    return sides.pop() if len(sides) == 1 else None


def doubtful_titles(
    header: Header, layout: Layout, captions: Sequence[Caption], *, is_summed: bool
) -> Iterator[Caption]:
    """Figures that have no header of their own, as in a matrix, are what their title says."""
    first = header.blocks[0]
    own_cells = [
        Caption(header.cells.get(at, ""), max(header.row, 0), at) for at in sorted(set(first.values()))
    ]
    for column in layout.columns:
        at = first.get(column.name)
        if column.other_meanings and (at in header.said or (header.across and at == first[header.across])):
            own, other = (
                whole(column.headers),
                whole([*column.other_meanings, *(_POWER if is_summed else ())]),
            )
            for caption in [*captions, *own_cells]:
                said, expected = other.search(words(caption.text)), own.search(words(caption.text))
                if said and not (expected and expected.start() < said.start()):
                    yield caption
                    break


def other_meaning(title: str) -> str:
    return (
        _("The table is headed “%s”, which names other figures than are asked for. Is it the right table?")
        % title
    )
