"""How long work tells how far it has come, without knowing who listens."""

from collections.abc import Callable

Report = Callable[[int, int], None]
"""Takes the number of parts that are done, and the number of all."""


def unreported(_done: int, _total: int) -> None:
    """For work that nobody watches."""
