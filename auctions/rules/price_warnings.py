"""Prices that look like a slipped decimal mark, or a zero too many or too few."""

from collections.abc import Sequence
from statistics import median_low

from auctions.rules.steps import Step
from core.rules import formats
from core.rules.i18n import _
from core.rules.refusals import Fault

# Half of ten, so that a slip is caught even in a step that is well off the unit's middle price.
UNUSUAL_RATIO = 5


def price_warnings(
    steps: Sequence[Step], *, unit: str, awarded: Sequence[int], in_force: Sequence[int]
) -> list[Fault]:
    """Each yardstick is tried by itself, so a slip that is already in force doesn't excuse its repeat."""
    yardsticks = [
        (awarded, _("The unit's recent awards were at about %s.")),
        (in_force, _("The version in force is at about %s.")),
    ]
    if not any(awarded) and not any(in_force):
        yardsticks = [([step.price for step in steps], _("The rest of this offer is at about %s."))]
    usual = [(median_low(filter(None, prices)), source) for prices, source in yardsticks if any(prices)]
    doubts = {price: _doubt(price, usual) for price in {step.price for step in steps}}
    return [
        Fault(code="unusual_price", message=doubt, unit=unit, date=step.date, hour=step.hour)
        for step in steps
        if (doubt := doubts[step.price])
    ]


def _doubt(price: int, usual: list[tuple[int, str]]) -> str | None:
    for middle, source in usual:
        if price >= middle * UNUSUAL_RATIO:
            message = _("The price %s is many times the usual one.")
        elif price * UNUSUAL_RATIO <= middle:
            message = _("The price %s is a small part of the usual one.")
        else:
            continue
        return f"{message % formats.uah(price)} {source % formats.uah(middle)}"
    return None
