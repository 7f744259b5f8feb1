"""Changing an offer's prices by a percentage or a sum. static/js/grid/reprice.js does the same in the grid."""

import re
from fractions import Fraction
from typing import NamedTuple, Self

from auctions.rules.offer_cells import Cells, price_text
from core.rules import formats
from core.rules.amounts import round_half_up
from core.rules.i18n import _
from core.rules.refusals import BadInput
from core.tables import BadCell, parse_price

_CHANGE = re.compile(r"([-+−]?)([0-9]{1,7})(?:[.,]([0-9]{1,2}))?")


class Repricing(NamedTuple):
    hundredths: int
    """Of a per cent, or of a hryvnia. Negative lowers the prices."""
    is_percentage: bool

    @classmethod
    def read(cls, text: str, *, is_percentage: bool) -> Self:
        if not (found := _CHANGE.fullmatch("".join(text.split()))):
            raise BadInput(
                "not_a_change", _("Type the change as a number with two decimals at most, such as 5 or -2.5.")
            )
        size = int(found[2]) * 100 + int((found[3] or "").ljust(2, "0"))
        return cls(size if found[1] in ("", "+") else -size, is_percentage)

    def of(self, price: int) -> int:
        """To the nearest kopeck, with halves up."""
        change = (
            Fraction(price * self.hundredths, 100_00) if self.is_percentage else Fraction(self.hundredths)
        )
        if price + change < 0:
            message = _("No price was changed, because %s would become negative.") % formats.uah(price)
            raise BadInput("negative_price", message)
        return round_half_up(price + change)


def repriced(cells: Cells, repricing: Repricing) -> Cells:
    """A price that can't be read stays as it was typed."""

    def changed(text: str) -> str:
        try:
            return price_text(repricing.of(parse_price(text))) if text.strip() else text
        except BadCell:
            return text

    return {
        hour: [text if at % 2 else changed(text) for at, text in enumerate(row)]
        for hour, row in cells.items()
    }
