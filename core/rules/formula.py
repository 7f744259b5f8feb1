"""One step of a calculation, as pages, acts and the API show it."""

from typing import NamedTuple


class Formula(NamedTuple):
    name: str
    clause: str
    symbols: str
    numbers: str
    result: str
