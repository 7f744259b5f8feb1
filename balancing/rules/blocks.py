"""A file of hourly inputs as blocks of columns. A whole market's month is read by Arrow, a block at a time."""

import gzip
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import date
from typing import IO, Any, NamedTuple

import numpy as np

from balancing.rules.columns import EMPTY, PARTY, bounds, is_price, layout_of, new_complaints
from balancing.rules.months import Figures
from balancing.rules.series import FIGURES, SOURCE, Input
from core.rules.i18n import _
from core.rules.refusals import BadInput, Fault, TooLarge
from core.tables import UPLOAD_LIMITS, BadCell, Layout, parse_date, read_table
from core.tables.limits import MB
from core.tables.table import Values

LARGE = 2 * MB
"""From this size on, a file whose header is in the clean form goes to Arrow."""
MOST_ROWS = 20_000_000
_BLOCK = MB
"""Arrow reads 32 of these ahead."""


class Block(NamedTuple):
    parties: Values
    sources: Values
    days: Values
    hours: Figures
    figures: list[Figures]


@dataclass
class Reader:
    kind: Input
    complaints: list[BadCell] = field(default_factory=new_complaints)
    notes: list[Fault] = field(default_factory=list)

    def blocks(self, file: IO[bytes]) -> Iterator[Block]:
        is_packed = file.read(2) == b"\x1f\x8b"
        file.seek(0)
        source: Any = gzip.GzipFile(fileobj=file, mode="rb") if is_packed else file
        try:
            yield from self._unpacked_blocks(source)
        except (gzip.BadGzipFile, EOFError, zlib.error) as error:
            raise BadInput("damaged_file", _("The gzip file is damaged or cut short.")) from error

    def _unpacked_blocks(self, file: IO[bytes]) -> Iterator[Block]:
        layout, head = layout_of(self.kind, self.complaints), file.read(LARGE)
        if len(head) == LARGE and (separator := self._clean_separator(head)):
            file.seek(0)
            yield from self._arrow_blocks(file, layout, separator)
            return
        content = head + file.read(UPLOAD_LIMITS.file_bytes)
        try:
            table = read_table(content, layout)
        except TooLarge as refusal:
            message = _("A larger file must be CSV in UTF-8 whose first line is %s.") % ",".join(self._names)
            raise TooLarge(refusal.code, f"{refusal.message} {message}") from None
        self.notes += [*table.notes, *table.questions]
        parties, sources, days, hours, *figures = table.values.values()
        numbers = [each.as_numbers(lambda value: EMPTY if value is None else value) for each in figures]
        yield Block(parties, sources, days, hours.as_numbers(), numbers)

    @property
    def _names(self) -> list[str]:
        return [SOURCE[self.kind], "date", "hour", *FIGURES[self.kind]]

    def _clean_separator(self, head: bytes) -> str | None:
        line = head.partition(b"\n")[0].decode("utf-8-sig", "replace").strip().replace('"', "")
        clean = (sorted(self._names), sorted([*self._names, PARTY.name]))
        return next((each for each in ",;\t" if sorted(line.split(each)) in clean), None)

    def _arrow_blocks(self, file: IO[bytes], layout: Layout, separator: str) -> Iterator[Block]:
        import pyarrow as pa
        from pyarrow import csv

        rows, types = 0, dict.fromkeys([*self._names, PARTY.name], pa.string())
        try:
            for batch in csv.open_csv(
                file,
                read_options=csv.ReadOptions(block_size=_BLOCK, use_threads=False),
                parse_options=csv.ParseOptions(
                    delimiter=separator,
                    invalid_row_handler=lambda row: "error" if row.text.strip() else "skip",
                ),
                convert_options=csv.ConvertOptions(column_types=types),
            ):
                if (rows := rows + len(batch)) > MOST_ROWS:
                    raise TooLarge("table_too_large", _("A file may have at most 20 million rows."))
                try:
                    block = self._block(batch, layout, separator)
                except BadInput:
                    block = self._block(_without_empty_rows(batch), layout, separator)
                yield block
        except pa.ArrowInvalid as error:
            message = _("The table can't be read.")
            raise BadInput("bad_table", f"{message} {str(error)[:200]}") from error

    def _block(self, batch: Any, layout: Layout, separator: str) -> Block:
        nobody = Values([None], np.zeros(len(batch), np.int32))
        return Block(
            parties=_distinct(batch[PARTY.name], str.strip) if PARTY.name in batch.schema.names else nobody,
            sources=_distinct(batch[SOURCE[self.kind]], str.strip),
            days=_days(batch, SOURCE[self.kind]),
            hours=_distinct(batch["hour"], _hour).as_numbers(),
            figures=[
                _figures(batch[name], name, layout[name].parse, separator) for name in FIGURES[self.kind]
            ],
        )


def _without_empty_rows(batch: Any) -> Any:
    """Spreadsheets leave rows of bare separators. They are looked for only once a date has failed."""
    import pyarrow.compute as pc

    return batch.filter(pc.not_equal(pc.binary_join_element_wise(*batch.columns, ""), ""))


def _distinct(cells: Any, parse: Callable[[str], Any]) -> Values:
    encoded = cells.dictionary_encode()
    return Values([parse(each) for each in encoded.dictionary.to_pylist()], encoded.indices.to_numpy())


def _days(batch: Any, source: str) -> Values:
    """A row without a day can't be told to be any party's, so it refuses the file."""

    def parse(cell: str) -> date:
        try:
            return parse_date(cell)
        except BadCell as refusal:
            code = batch[source][batch["date"].index(cell).as_py()].as_py()
            fault = Fault(code=refusal.code, message=refusal.message, unit=code[:40])
            raise BadInput("bad_table", _("The table can't be read."), faults=[fault]) from None

    return _distinct(batch["date"], parse)


def _hour(cell: str) -> int:
    """0 is then named as an hour that the day doesn't have."""
    cell = cell.strip().removesuffix(".0")
    return int(cell) if cell.isdecimal() and len(cell) < 10 else 0


def _figures(cells: Any, name: str, parse: Callable[..., int], separator: str) -> Figures:
    """Arrow's decimals are exact. A block with a cell that they refuse is read as any table's cells are."""
    import pyarrow as pa
    import pyarrow.compute as pc

    places = 2 if is_price(name) else 6
    with_points = cells if separator == "," else pc.replace_substring(cells, ",", ".")
    try:
        exact = with_points.cast(pa.decimal128(18, places))
        # Of each 128-bit number, the lower half.
        figures = np.frombuffer(exact.buffers()[1], "<i8")[2 * exact.offset :: 2][: len(exact)]
        least, largest = (each * 10**places for each in bounds(name))
        if least <= figures.min(initial=0) and figures.max(initial=0) <= largest:
            return figures
    except pa.ArrowInvalid:
        pass

    def read(cell: str) -> int:
        cell = cell.strip() if separator == "," or "." in cell else cell.strip().replace(",", ".")
        return parse(cell) if cell else EMPTY

    return _distinct(cells, read).as_numbers()
