"""One sheet under its header, understood as a table."""

from dataclasses import replace
from datetime import date

from core.rules.i18n import _
from core.tables.cells import shown
from core.tables.faults import unreadable
from core.tables.files.grid import Grid, Indices, distinct
from core.tables.layout import captions, counting, odd_days, owners, parsing
from core.tables.layout.choices import Choices
from core.tables.layout.columns import DATE, HOUR, UNIT, Layout
from core.tables.layout.day_numbers import DayOfMonth, is_day_number, month_faults
from core.tables.layout.filling import join_from_and_to
from core.tables.layout.parts import parse_hour_or_part, sum_parts
from core.tables.layout.placing import Caption, Header
from core.tables.layout.records import Records
from core.tables.table import Table
from core.tables.texts import Codes


def for_reading(layout: Layout, day: date | None) -> Layout:
    """With the parsers that its traits call for, and without the need for columns that can come from elsewhere."""
    columns = []
    for column in layout.columns:
        if column.name == DATE.name and layout.period:
            column = replace(
                column,
                parse=DayOfMonth(layout.period[0]),
                fallback_headers=(*column.fallback_headers, "Число", "Число місяця", "День місяця"),
            )
        elif column.name == HOUR.name and layout.is_additive:
            column = replace(column, parse=parse_hour_or_part)
        may_lack = (column.name == DATE.name and day) or (
            column.name == UNIT.name and isinstance(column.parse, Codes)
        )
        columns.append(column.optional() if may_lack else column)
    return replace(layout, columns=tuple(columns))


def read_sheet(grid: Grid, header: Header, layout: Layout, choices: Choices, *, day: date | None) -> Table:
    if header.faults:
        raise unreadable(header.faults, is_final=True)
    join_from_and_to(grid, header)
    codes = layout[UNIT.name].parse if UNIT.name in layout else None
    if isinstance(codes, Codes) and UNIT.name not in header.blocks[0] and not choices.unit:
        owners.place_unit_column(grid, header, codes)
    records = Records(grid, header, layout)
    table, cells = records.gather()
    titles, footnotes = captions.titles_of(grid, header), captions.captions_in(grid, records.remarks)
    about = [*titles, *footnotes]
    table.texts = [str(cell) for cell in [*(title.text for title in titles), *header.cells.values()]]
    if faults := [
        *captions.caption_faults(grid, header, layout, about),
        *captions.format_faults(grid, header, layout, table.rows),
    ]:
        raise unreadable(faults)
    unit = choices.unit or None
    if isinstance(codes, Codes) and UNIT.name not in cells and not unit:
        unit = _unit_in_captions(table, codes, titles, footnotes)
    parsing.parse_columns(table, layout, cells, {DATE.name: day, UNIT.name: unit})
    is_junk = parsing.is_junk(table)
    if layout.period and DATE.name in cells:
        _check_day_numbers(table, cells[DATE.name], titles, layout.period[0])
    if DATE.name in layout and HOUR.name in cells:
        _read_hours(table, header, layout, choices, about)
    if faults := [
        *records.faults,
        *parsing.cell_faults(table, header),
        *parsing.repeats(table, layout.unique),
    ]:
        raise unreadable([*faults, *table.questions], is_final=is_junk)
    is_summed = any(note.code == "parts_summed" for note in table.notes)
    for text, row, column in captions.doubtful_titles(header, layout, about, is_summed=is_summed):
        table.doubtful_titles.append(shown(text))
        table.questions.append(grid.fault("other_meaning", captions.other_meaning(shown(text)), row, column))
    return table


def _unit_in_captions(
    table: Table, codes: Codes, titles: list[Caption], footnotes: list[Caption]
) -> str | None:
    named = owners.named_unit(table.grid, codes, titles=titles, footnotes=footnotes)
    if not named:
        return None
    code, (text, row, column) = named
    message = _("“%(title)s” names the unit, so the table was read for %(unit)s.") % {
        "title": shown(text),
        "unit": code,
    }
    table.notes.append(table.grid.fault("unit_from_title", message, row, column))
    return code


def _check_day_numbers(table: Table, days: Indices, titles: list[Caption], first: date) -> None:
    grid = table.grid
    if any(is_day_number(grid.cells[i]) for i in distinct(days, len(grid.cells)).tolist()):
        if faults := list(month_faults(grid, titles, first)):
            raise unreadable(faults)
        message = _("Day numbers were read in the month of %s.") % f"{first:%m.%Y}"
        table.notes.append(grid.fault("day_numbers", message))


def _read_hours(table: Table, header: Header, layout: Layout, choices: Choices, about: list[Caption]) -> None:
    days = [day for day in table.values[DATE.name].parsed if isinstance(day, date)]
    if faults := list(captions.zone_faults(table.grid, header, about, days)):
        raise unreadable(faults)
    stated = captions.stated_side(header, about)
    sum_parts(table, layout, (counting.SIDES.get(choices.counting) if choices.counting else None) or stated)
    odd_days.drop_spare_hours(table, layout)
    odd_days.settle_repeated_hour(table, layout, repeats_hour=choices.repeats_hour)
    counting.number_hours(table, layout, counting=choices.counting, stated=stated)
