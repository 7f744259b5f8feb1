"""Reading and writing tables as people keep them. Nothing here imports Django.

Declare a `Layout` and hand `read_table` a file's bytes (CSV, TSV, XLSX, XLS, ODS) or pasted text:

    layout = Layout((unit_column(codes), DATE, HOUR, ENERGY_MWH.or_empty()), unique=("unit", "date", "hour"))
    table = read_table(source, layout)
    for record, (unit, day, hour, watt_hours) in enumerate(table):
        if day not in decade:
            faults.append(table.fault(record, "outside_decade", message, "date"))
    if faults:
        raise unreadable(faults)

`read_table` raises `BadInput`, with a `Fault` for each wrong cell, or `TooLarge`. `table.notes` lists what
it passed over, such as totals and unknown columns; show them in a preview. `day=` dates a table that has no
date column. `table.questions` lists what was read as written but may be meant otherwise: a page asks, and
the API notes them. A person's answers come back as `choices=Choices(...)`; `core.layouts` has that form.

Columns, with what they give:

    DATE, HOUR        a date, and an hour number that exists on it
    SUBMITTED_AT      an instant in UTC
    PRICE             kopecks
    VOLUME_MW         whole MW
    ENERGY_MWH        watt-hours, perhaps negative
    PROVIDER, UNIT    text; `unit_column(codes)` gives one of the known codes

`column.optional()` may be absent, and `column.or_empty()` may have empty cells; both give None. Make others
as `Column(name, parser, headers, units)`, where a parser is `Number(...)` (a Decimal), `Scaled(places,
Number(...))` (an int), `Codes(known)`, or a `parse_…` function. A header that goes on with anything but one
of its `units` is refused.

A layout with DATE and HOUR also reads a matrix of days and hours, either way round. Its cells are the one
required figure that has no column of its own, and an empty cell gives no record. With `period`, days may be
bare numbers. If every figure `is_additive`, as ENERGY_MWH is, parts of an hour are summed. A unit column of
known codes may be replaced by a title, or by a sheet for each unit.

Inside, `files` reads a file into grids, `layout` understands a grid, and `reader` joins the two.

Forms read one typed value by the same rules: `parse_price("2 500,00")`, `parse_mw`, `parse_energy`,
`parse_decimal`, `parse_date` and `parse_instant` raise `BadCell`, a `BadInput` whose `message` names the
cause.

`to_csv(headings, rows)` and `to_xlsx(Sheet(name, headings, rows), ...)` write tables. A heading is a title,
or `Heading(title, places=2)` for a column of kopecks (6 for watt-hours).
"""

from core.tables.cells import BadCell
from core.tables.dates import parse_date, parse_instant
from core.tables.files.source import Source
from core.tables.layout.choices import NO_CHOICES, Choices, Counting
from core.tables.layout.columns import (
    DATE,
    ENERGY_MWH,
    HOUR,
    MW_UNITS,
    MWH_UNITS,
    PRICE,
    PRICE_UNITS,
    PROVIDER,
    SUBMITTED_AT,
    UNIT,
    VOLUME_MW,
    Column,
    Layout,
    parse_decimal,
    parse_energy,
    parse_mw,
    parse_price,
    unit_column,
)
from core.tables.limits import COMMAND_LIMITS, UPLOAD_LIMITS, Limits
from core.tables.numbers import Number, Scaled
from core.tables.reader import read_table
from core.tables.table import Table, unreadable
from core.tables.texts import Codes, parse_flag, parse_text
from core.tables.writers import Heading, Sheet, csv_chunks, to_csv, to_xlsx

__all__ = [
    "COMMAND_LIMITS",
    "DATE",
    "ENERGY_MWH",
    "HOUR",
    "MWH_UNITS",
    "MW_UNITS",
    "NO_CHOICES",
    "PRICE",
    "PRICE_UNITS",
    "PROVIDER",
    "SUBMITTED_AT",
    "UNIT",
    "UPLOAD_LIMITS",
    "VOLUME_MW",
    "BadCell",
    "Choices",
    "Codes",
    "Column",
    "Counting",
    "Heading",
    "Layout",
    "Limits",
    "Number",
    "Scaled",
    "Sheet",
    "Source",
    "Table",
    "csv_chunks",
    "parse_date",
    "parse_decimal",
    "parse_energy",
    "parse_flag",
    "parse_instant",
    "parse_mw",
    "parse_price",
    "parse_text",
    "read_table",
    "to_csv",
    "to_xlsx",
    "unit_column",
    "unreadable",
]  # fmt: skip
