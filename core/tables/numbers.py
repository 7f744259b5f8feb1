"""Numbers as people type them, read exactly or not at all."""

import re
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from core.rules import formats
from core.rules.i18n import _
from core.tables.cells import NO_HABITS, TWO_WAY_NUMBER, BadCell, Cell, Habits, plain, shown
from core.tables.texts import words

_WITH_UNIT = re.compile(r"(₴?) ?([-+]?[\d.,][\d.,'’ ]*?(?:[eE][-+]?\d{1,2})?) ?((?:[^\W\d_]|₴).*)?")
_NUMBER = re.compile(
    r"(?P<sign>[-+]?)"
    r"(?P<whole>\d{0,30}|[1-9]\d{0,2}(?P<group>[ '’.,])\d{3}(?:(?P=group)\d{3}){0,8})"
    r"(?:(?P<mark>[.,])(?P<part>\d{1,30}))?"
    r"(?P<exponent>[eE][-+]?\d{1,2})?",
    re.ASCII,
)
_CLEAN = re.compile(r"\d{1,15}(?:\.\d\d?)?", re.ASCII)

# What binary arithmetic leaves in a formula's result, as in 2500.1 - 2500 = 0.0999999999999091.
_NOISE = Fraction(1, 10**9)
_BEYOND_ANY_PLANT = 20_000


@dataclass(frozen=True, kw_only=True)
class Number:
    """A parser that gives an exact `Decimal`. A cell may end with one of the `units`."""

    minimum: int = 0
    maximum: int = 10**12
    units: tuple[str, ...] = ()

    def __call__(self, cell: Cell, habits: Habits = NO_HABITS) -> Decimal:
        return self.read(cell, habits, has_thousandths=True)

    def read(self, cell: Cell, habits: Habits, *, has_thousandths: bool, is_whole: bool = False) -> Decimal:
        if isinstance(cell, str) and _CLEAN.fullmatch(cell):
            value = Decimal(cell)
        else:
            figure = self._without_unit(cell)
            if isinstance(cell, str) and TWO_WAY_NUMBER.fullmatch(figure):
                figure = self._one_way(figure, habits, has_thousandths, is_whole)
            value = _decimal(figure, cell)
        if value < 0 <= self.minimum:
            raise BadCell("out_of_range", _("“%s” is negative, which isn't allowed here.") % shown(cell))
        if not self.minimum <= value <= self.maximum:
            message = _("“%(value)s” is outside the range from %(minimum)s to %(maximum)s.")
            bounds = {"minimum": formats.number(self.minimum), "maximum": formats.number(self.maximum)}
            raise BadCell("out_of_range", message % {"value": shown(cell), **bounds})
        return value

    def _without_unit(self, cell: Cell) -> str:
        match = _WITH_UNIT.fullmatch(plain(cell))
        if not match:
            raise _not_a_number(cell)
        for unit in filter(None, (match[1], match[3])):
            if words(unit) not in map(words, self.units):
                raise _not_a_number(cell)
        return match[2].removeprefix("+")

    def _one_way(self, figure: str, habits: Habits, has_thousandths: bool, is_whole: bool) -> str:
        """Settle whether 1,234 is over a thousand or just over one."""
        mark, other = (",", ".") if "," in figure else (".", ",")
        thousands = figure.replace(mark, "")
        # The point is the clean form, and Excel separates with semicolons where the comma is decimal.
        is_usual = mark == "." or mark in habits.decimal_marks or habits.separator == ";"
        largest = max(abs(int(thousands)), habits.largest_as_thousands[mark])
        if mark in habits.group_marks:
            if mark not in habits.decimal_marks:
                return thousands
        elif not has_thousandths:
            # Nobody writes a price of 2.50 as 2,500, unless the whole table is kept to three places.
            is_shown = mark in habits.decimal_marks or (is_usual and largest >= _BEYOND_ANY_PLANT)
            is_padding = is_whole and is_shown and habits.is_padded
            if ((mark, 3) in habits.fractions or is_padding) and other not in habits.decimal_marks:
                return figure
        elif (is_usual and other not in habits.decimal_marks) or largest > self.maximum:
            return figure
        message = _(
            "“%(value)s” may mean %(thousands)s or a fraction. "
            "Write %(thousands)s, or %(fraction)s if it is a fraction."
        )
        shorter = figure.rstrip("0").rstrip(mark)
        fraction = shorter if shorter != figure else f"{figure}0"
        raise BadCell(
            "ambiguous_number", message % {"value": figure, "thousands": thousands, "fraction": fraction}
        )


@dataclass(frozen=True)
class Scaled:
    """A parser that gives a whole number of the last decimal place: 25.5 at two places is 2550."""

    places: int
    number: Number = Number()

    def __call__(self, cell: Cell, habits: Habits = NO_HABITS) -> int:
        value = self.number.read(cell, habits, has_thousandths=self.places >= 3, is_whole=not self.places)
        numerator, denominator = value.as_integer_ratio()
        scaled, rest = divmod(numerator * 10**self.places, denominator)
        if not rest:
            return scaled
        exact = Fraction(value) * 10**self.places
        if abs(exact - round(exact)) < _NOISE * 10**self.places:
            return round(exact)
        if not self.places:
            raise BadCell("not_whole", _("“%s” is not a whole number.") % shown(cell))
        message = _(
            "“%(value)s” has more than %(places)s decimal places. Round the value, not just its format."
        )
        raise BadCell("too_many_decimals", message % {"value": shown(cell), "places": self.places})


def _decimal(figure: str, cell: Cell) -> Decimal:
    match = _NUMBER.fullmatch(figure)
    if not match or not (match["whole"] or match["part"]):
        raise _not_a_number(cell)
    if match["group"] and match["group"] == match["mark"]:
        raise _not_a_number(cell)
    whole = match["whole"].replace(match["group"] or " ", "")
    part = f".{match['part']}" if match["part"] else ""
    return Decimal(f"{match['sign']}{whole}{part}{match['exponent'] or ''}")


def _not_a_number(cell: Cell) -> BadCell:
    if isinstance(cell, str | float):
        return BadCell("not_a_number", _("“%s” is not a number in the expected unit.") % shown(cell))
    message = _(
        "The cell holds the date or time %s instead of a number. Change its format and type it again."
    )
    return BadCell("not_a_number", message % shown(cell))
