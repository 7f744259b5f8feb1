"""The schedule's marks in words, the same on the page and in its files."""

from collections.abc import Iterable
from typing import NamedTuple

from django.utils.translation import gettext as _

from auctions.rules.schedule import Line, Run, Slot
from core.rules import formats


class Remark(NamedTuple):
    line: Line
    run: Run
    text: str


def unit_name(line: Line) -> str:
    return line.unit or _("Sealed awards")


def remark_on(slot: Slot) -> str:
    """Empty if no correction or excess touches the hour."""
    parts = []
    if slot.is_corrected:
        parts.append(_("Corrected from %s MW.") % formats.number(slot.first_mw))
    if slot.is_changing:
        parts.append(_("It will be %s MW once the correction is final.") % formats.number(slot.expected_mw))
    if slot.excess_mw:
        parts.append(
            _("Another %s MW were won beyond Pmax, and don't count.") % formats.number(slot.excess_mw)
        )
    return " ".join(parts)


def remarks(lines: Iterable[Line]) -> list[Remark]:
    return [
        Remark(line, run, remark_on(run.slot)) for line in lines for run in line.runs if run.slot.has_remark
    ]
