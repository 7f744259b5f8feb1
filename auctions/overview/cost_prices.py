"""The cost price as far as it is public. A unit's own rests on its fuel report, which is not.

Settlement knows the formula and the prices, and stands above auctions, so it names the source in its `timers.py`.
"""

from collections.abc import Callable, Collection, Mapping
from datetime import date

REFERENCE_KCAL_PER_M3 = 8200

Source = Callable[[Collection[date]], Mapping[date, int]]
_sources: list[Source] = []


def source_of_ceilings(source: Source) -> Source:
    _sources.append(source)
    return source


def ceilings(decades: Collection[date]) -> dict[date, int]:
    """Kopecks per MW by a decade's first day: clause 7.4 for gas, at its caps. Only where the prices are known."""
    return {decade: price for source in _sources for decade, price in source(decades).items()}
