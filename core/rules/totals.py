"""A sale's sum without VAT, its VAT, and both together."""

from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from core.rules.amounts import round_half_up, uah_text


class Totals(NamedTuple):
    """Kopecks."""

    net: int
    vat: int
    gross: int

    @classmethod
    def of(cls, net: int, vat_rate: Decimal) -> "Totals":
        vat = round_half_up(net * Fraction(vat_rate))
        return cls(net, vat, net + vat)

    def less(self, earlier: "Totals") -> "Totals":
        return Totals(self.net - earlier.net, self.vat - earlier.vat, self.gross - earlier.gross)


def amounts_json(kopecks: Mapping[str, int]) -> dict[str, str]:
    return {name: uah_text(value) for name, value in kopecks.items()}


def totals_json(totals: Totals) -> dict[str, str]:
    return amounts_json(totals._asdict())
