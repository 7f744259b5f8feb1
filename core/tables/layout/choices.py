"""What a person says of a table whose layout isn't clear from the table itself."""

import hashlib
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from core.tables.files.grid import Grid
from core.tables.texts import words

NOT_READ = "-"


class Counting(StrEnum):
    """Each speaks of numbers or of clock times, and leaves the other alone."""

    FROM_ONE = "from_one"
    FROM_ZERO = "from_zero"
    STARTS = "starts"
    ENDS = "ends"


@dataclass(frozen=True, kw_only=True)
class Choices:
    """Whatever is left empty is worked out from the table."""

    sheet: str = ""
    first_row: str = ""
    """The `fingerprint` of the row of headers, or of the first row of data if there are none."""
    has_headers: bool = True
    columns: Mapping[int, str] = field(default_factory=dict)
    """By position, the name of a layout's column, or NOT_READ."""
    counting: Counting | None = None
    repeats_hour: bool | None = None
    """Whether an hour's number that stands twice on the day of 25 hours names two hours."""
    unit: str = ""
    """Whose table it is, if it has no unit column."""


NO_CHOICES = Choices()


def fingerprint(grid: Grid, row: int) -> str:
    """The same for rows with the same words in the same places. It holds nothing of their figures."""
    texts = {at: words(cell) if isinstance(cell, str) else "" for at, cell in grid.row(row).items()}
    shape = "|".join(f"{at}:{re.sub('[0-9 ]', '', text)}" for at, text in texts.items())
    return hashlib.sha256(shape.encode()).hexdigest()
