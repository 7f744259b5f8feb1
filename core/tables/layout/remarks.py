"""Rows under a header that are not data: totals, ruled lines, signatures and footnotes."""

import re

from core.tables.cells import Cell, accepts, plain
from core.tables.layout.columns import DATE
from core.tables.layout.wording import is_total

_LIKE_A_FIGURE = re.compile(r"[-+]?[\d#].{0,11}")
_PHONE = re.compile(r"\+?(?:[\d(][-() ]{0,2}){7,}")
_WHOLE_LINE = re.compile(r"\d[-./]\d\d?[-./]\d+[,;| ]+[\d:.-]+[,;| ]+\d")


def has_figure(cell: Cell) -> bool:
    return re.search(r"[\d#]", str(cell)) is not None


def is_total_row(cells: dict[int, Cell], key_positions: list[int]) -> bool:
    """A mistyped hour or day doesn't make a total of a row that has the word in its remarks."""
    keys = [cells.get(at, "") for at in key_positions]
    if keys and not has_figure(keys[0]):
        return any(map(is_total, cells.values()))
    is_dated = bool(keys) and all(map(has_figure, keys))
    return any(map(is_total, keys)) or (not is_dated and is_total(next(iter(cells.values()))))


def is_ruled_line(cells: dict[int, Cell]) -> bool:
    return not any(has_figure(cell) or any(map(str.isalpha, str(cell))) for cell in cells.values())


def is_footnote(
    cells: dict[int, Cell], *, figures: set[int], date_at: int | None, stands_apart: bool
) -> bool:
    """For a row below the last one of data. It may have a date or a telephone, but nothing like a figure."""
    texts = {
        at: plain(cell) for at, cell in cells.items() if not accepts(DATE.parse, cell) or type(cell) is float
    }
    like_figures = {
        at for at, text in texts.items() if _LIKE_A_FIGURE.fullmatch(text) and not _PHONE.fullmatch(text)
    }
    if like_figures & figures or len(like_figures) > 1 or any(map(_WHOLE_LINE.search, texts.values())):
        return False
    return stands_apart or (date_at not in cells.keys() - texts.keys() and not like_figures)
