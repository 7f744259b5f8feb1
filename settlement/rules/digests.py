"""Fingerprints by which an issued act is compared with what the inputs give now.

Acts store them, so what goes into one must never change.
"""

from core.rules.digests import digest
from settlement.rules.calculation import Calculation
from settlement.rules.documents import statement_json
from settlement.rules.statement import Statement


def inputs_digest(calculation: Calculation) -> str:
    return digest(statement_json(calculation.statement))


def outcome_digest(calculation: Calculation) -> str:
    """Of volumes and money alone. New inputs that move neither call for no correcting act."""
    lines = [
        (line.unit.code, line.fuel, line.amount, [(h.date, h.hour, h.delivered, h.pay) for h in line.hours])
        for line in calculation.lines
    ]
    return digest([lines, calculation.totals])


def awards_digest(statement: Statement) -> str:
    steps = (
        (unit.code, award.auction, award.date, award.fuel, *step)
        for unit in statement.units
        for award in unit.awards
        for step in award.steps
    )
    return digest(sorted(steps))
