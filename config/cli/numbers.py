"""Numbers given on the command line."""

import re
from argparse import ArgumentTypeError
from collections.abc import Callable
from decimal import Decimal

_PLAIN = re.compile(r"[0-9]{1,9}([.,][0-9]{1,6})?")


def number_between(least: str | int | Decimal, most: str | int | Decimal) -> Callable[[str], Decimal]:
    """An argument's type: an exact decimal, with a point or a comma."""

    def parse(text: str) -> Decimal:
        value = Decimal(text.replace(",", ".")) if _PLAIN.fullmatch(text) else None
        if value is None or not Decimal(least) <= value <= Decimal(most):
            raise ArgumentTypeError(
                f"give a number from {least} to {most}, to six decimals at most, not {text!r}"
            )
        return value

    return parse
