"""A month has two acts (annex 1, 5.9), and each takes its own figures from the one calculation."""

from enum import StrEnum

from core.rules.amounts import round_half_up
from core.rules.totals import Totals
from curtailment.rules.calculation import Calculation, Line


class Side(StrEnum):
    """The values are the codes of billing's kinds, and are stored."""

    COMPENSATION = "compensation"
    PENALTY = "penalty"

    def totals(self, calculation: Calculation) -> Totals:
        if self is Side.COMPENSATION:
            return calculation.totals
        return Totals(calculation.penalty, 0, calculation.penalty)

    def amount(self, line: Line) -> int:
        return line.compensation if self is Side.COMPENSATION else line.penalty

    def volume(self, line: Line) -> int:
        """The watt-hours that are paid or charged for."""
        if self is Side.COMPENSATION:
            return 0 if line.command.force_majeure else line.command.undelivered
        return 0 if line.command.waiver else round_half_up(line.output.excess)
