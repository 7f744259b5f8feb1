"""The refusal of a table."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from core.rules import formats
from core.rules.i18n import _
from core.rules.refusals import BadInput, Fault
from core.tables.limits import MAX_FAULTS


def first_few(mask: NDArray[np.bool_]) -> list[int]:
    """Where the mask holds: one more than is ever reported, which shows that there are more."""
    return np.flatnonzero(mask)[: MAX_FAULTS + 1].tolist()


def unreadable(faults: Iterable[Fault]) -> BadInput:
    """The refusal of a table, with its faults in reading order."""
    ordered = sorted(
        dict.fromkeys(faults), key=lambda at: (at.row or 0, len(at.column or ""), at.column or "")
    )
    message = _("The table can't be read.")
    if len(ordered) > MAX_FAULTS:
        message = _("The table can't be read. These are its first %s faults.") % formats.number(MAX_FAULTS)
    return BadInput("bad_table", message, faults=ordered[:MAX_FAULTS])
