"""The refusal of a table, in which one cause gets one message."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from core.rules import formats
from core.rules.i18n import _
from core.rules.refusals import BadInput, Fault
from core.tables.limits import MAX_FAULTS

FEW = 3
"""So many faults of one cause are still listed one by one."""


class Unreadable(BadInput):
    is_final = False
    """No later rows could make the table readable, or its faults any clearer."""


def first_few(mask: NDArray[np.bool_]) -> list[int]:
    """Where the mask holds: one more than is ever reported, which shows that there are more."""
    return np.flatnonzero(mask)[: MAX_FAULTS + 1].tolist()


def and_others(first: Fault, *, others: int, last: Fault) -> Fault:
    message = _("%(message)s The same in other places: %(count)s, the last at %(place)s.")
    place = replace(last, sheet=None, unit=None).place
    return replace(
        first, message=message % {"message": first.message, "count": formats.number(others), "place": place}
    )


def said_once(faults: Iterable[Fault]) -> list[Fault]:
    """With those that differ only in their row or hour made one, if they are more than a few."""
    causes: dict[Fault, list[Fault]] = defaultdict(list)
    for fault in faults:
        causes[replace(fault, row=None, column=None, date=None, hour=None)].append(fault)
    return [
        fault
        for alike in causes.values()
        for fault in (
            alike if len(alike) <= FEW else [and_others(alike[0], others=len(alike) - 1, last=alike[-1])]
        )
    ]


def unreadable(faults: Iterable[Fault], *, is_final: bool = False) -> BadInput:
    """The refusal of a table, with its faults in reading order."""
    ordered = sorted(
        said_once(dict.fromkeys(faults)), key=lambda at: (at.row or 0, len(at.column or ""), at.column or "")
    )
    message = _("The table can't be read.")
    if len(ordered) > MAX_FAULTS:
        message = _("The table can't be read. These are its first %s faults.") % formats.number(MAX_FAULTS)
    refusal = Unreadable("bad_table", message, faults=ordered[:MAX_FAULTS])
    refusal.is_final = is_final
    return refusal
