from fractions import Fraction

from core.rules.amounts import WH_PER_MWH, round_half_up


def unit_price(kopecks: int, watt_hours: int) -> int | None:
    """The mean in kopecks per MWh. It is shown to the reader, and no sum is worked out from it."""
    return round_half_up(Fraction(kopecks * WH_PER_MWH, watt_hours)) if watt_hours else None
