"""One piece of equipment that gives FCR."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from core.rules.amounts import to_scaled
from core.rules.i18n import _
from core.rules.refusals import BadInput
from monitoring.rules.constants import MICRO, NOMINAL_HZ, Constants

# Within these bounds the band's arithmetic fits 64-bit integers.
LARGEST_NOMINAL_MW = 10_000
LEAST_DROOP, LARGEST_DROOP = Decimal("0.1"), Decimal(100)
LARGEST_DEAD_BAND_HZ = Decimal("0.199999")


@dataclass(frozen=True, kw_only=True)
class Equipment:
    nominal: int
    """Watts."""
    droop: Decimal
    """σ, in %."""
    dead_band: int | None = None
    """µHz, where the operator has ordered one."""

    def __post_init__(self) -> None:
        if not (
            0 < self.nominal <= LARGEST_NOMINAL_MW * MICRO
            and LEAST_DROOP <= self.droop <= LARGEST_DROOP
            and to_scaled(self.droop, 6) is not None
            and 0 <= (self.dead_band or 0) <= LARGEST_DEAD_BAND_HZ * MICRO
        ):
            message = _(
                "Give a nominal power of up to 10,000 MW, a droop from 0.1 to 100 % to six decimals at most, and a dead band below 0.2 Hz."
            )
            raise BadInput("invalid_equipment", message)

    @property
    def gain(self) -> Fraction:
        """Watts for each µHz: Pр / (0.2 − Δf0), in which the dead band cancels."""
        return Fraction(self.nominal * 100, NOMINAL_HZ * MICRO) / Fraction(self.droop)

    def dead_band_under(self, constants: Constants) -> int:
        return constants.dead_band if self.dead_band is None else self.dead_band

    def placed_reserve(self, constants: Constants) -> Fraction:
        """Pр, in watts."""
        return (constants.full_response - self.dead_band_under(constants)) * self.gain
