"""A cell's value, and what the rest of its table shows about how to read it."""

import re
from collections.abc import Callable, Iterable
from datetime import date, datetime, time, timedelta
from functools import cached_property
from typing import Any

from core.rules.refusals import BadInput

Cell = str | float | date | datetime | time | timedelta

SLASHED_DATE = re.compile(r"(\d{1,2})/(\d{1,2})/(\d{4}|\d\d)\b", re.ASCII)

_GROUPED = re.compile(r"-?[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3}|(?!\1)[.,]\d)")
_FRACTION = re.compile(r"-?(?:\d*|\d{1,3}(?: \d{3})+)([.,])(\d+)")
_PADDED = re.compile(r"[\d ]+[.,]000", re.ASCII)
TWO_WAY_NUMBER = re.compile(r"-?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)

_PLAIN = str.maketrans(
    {chr(0xFF01 + offset): chr(0x21 + offset) for offset in range(94)}  # full-width ASCII
    | dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212", "-")
    | dict.fromkeys("\u00ad\u200b\u200e\u200f\u2060\ufeff")
)


class BadCell(BadInput):
    """One value can't be read. The table reader adds where it stands."""


def plain(cell: Cell) -> str:
    """The cell as text, with ordinary spaces and dashes."""
    if isinstance(cell, float):
        return f"{cell:.15g}"  # all that Excel shows; the digits beyond are binary noise
    text = str(cell)
    return " ".join((text if text.isascii() else text.translate(_PLAIN)).split())


def shown(cell: Cell) -> str:
    """The cell as a message quotes it."""
    text = "".join(char if char.isprintable() else "?" for char in plain(cell))
    return text if len(text) <= 60 else f"{text[:60]}…"


class Habits:
    """How a table writes its numbers and dates, as far as its unmistakable cells prove it."""

    def __init__(self, cells: Iterable[Cell] = (), *, separator: str | None = None) -> None:
        self._cells, self.separator = cells, separator
        self.enter_column(())

    def enter_column(self, cells: Iterable[Cell]) -> None:
        self._column = cells
        vars(self).pop("largest_as_thousands", None)
        vars(self).pop("is_padded", None)

    @cached_property
    def is_padded(self) -> bool:
        """Whether every figure of the column is whole and has three decimals, as 1C writes quantities."""
        return all(_PADDED.fullmatch(plain(cell)) for cell in self._column if cell != "")

    @cached_property
    def largest_as_thousands(self) -> dict[str, int]:
        """By mark, the column's largest figure if the likes of 1,234 were thousands."""
        largest = {",": 0, ".": 0}
        for cell in self._column:
            if isinstance(cell, str) and (match := TWO_WAY_NUMBER.fullmatch(plain(cell))):
                largest[match[1]] = max(largest[match[1]], abs(int(match[0].replace(match[1], ""))))
        return largest

    @cached_property
    def _texts(self) -> list[str]:
        return [plain(cell) for cell in self._cells if isinstance(cell, str)]

    @cached_property
    def group_marks(self) -> set[str]:
        """As the comma in 1,234.5 or 1,234,567."""
        return {match[1] for match in map(_GROUPED.match, self._texts) if match and _is_figure(match.string)}

    @cached_property
    def fractions(self) -> set[tuple[str, int]]:
        """Each sure decimal mark, with the number of digits that follow it."""
        sure = (text for text in self._texts if not TWO_WAY_NUMBER.fullmatch(text))
        return {(match[1], len(match[2])) for match in map(_FRACTION.fullmatch, sure) if match}

    @cached_property
    def decimal_marks(self) -> set[str]:
        implied = {"," if mark == "." else "." for mark in self.group_marks}
        return implied | {mark for mark, _places in self.fractions}

    @cached_property
    def day_first(self) -> bool | None:
        """Whether 01/02/2027 is in February; None where nothing shows it, or both orders occur."""
        pairs = [(int(match[1]), int(match[2])) for match in map(SLASHED_DATE.match, self._texts) if match]
        orders = {first > 12 for first, second in pairs if (first > 12) != (second > 12)}
        return orders.pop() if len(orders) == 1 else None


def _is_figure(text: str) -> bool:
    return not text.strip("-0123456789.,")


NO_HABITS = Habits()
Parser = Callable[[Cell, Habits], Any]


def accepts(parse: Parser, cell: Cell) -> bool:
    """Whether the cell is of the parser's kind, even if it can be read in two ways."""
    try:
        parse(cell, NO_HABITS)
    except BadCell as refusal:
        return refusal.code.startswith("ambiguous")
    return True
