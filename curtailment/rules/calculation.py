"""A producer's month (5.20.2, 5.21.1), exact. It rounds only each command's two amounts, and VAT."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

from core.rules.amounts import WH_PER_MWH, round_half_up
from core.rules.i18n import _
from core.rules.statements import refuse_faults
from core.rules.totals import Totals
from curtailment.rules.completeness import statement_faults
from curtailment.rules.constants import constants_on
from curtailment.rules.output import Output, output_under
from curtailment.rules.statement import Command, Statement, Unit


@dataclass(frozen=True, kw_only=True)
class Line:
    """One command. Money is kopecks."""

    unit: Unit
    command: Command
    tariff: int
    output: Output
    compensation: int
    penalty_factor: Decimal
    full_penalty: int
    """Before any waiver. Reading: force majeure doesn't excuse it."""

    @property
    def penalty(self) -> int:
        return 0 if self.command.waiver else self.full_penalty


@dataclass(frozen=True)
class Calculation:
    statement: Statement
    lines: list[Line]

    @cached_property
    def totals(self) -> Totals:
        """Of compensation."""
        return Totals.of(sum(line.compensation for line in self.lines), self.statement.vat_rate)

    @property
    def penalty(self) -> int:
        """It bears no VAT."""
        return sum(line.penalty for line in self.lines)


def calculate(statement: Statement) -> Calculation:
    refuse_faults(_("The month can't be calculated."), statement_faults(statement))
    factor = constants_on(statement.month).penalty_factor
    lines = [command_line(unit, command, factor) for unit in statement.units for command in unit.commands]
    return Calculation(statement, lines)


def _tariff(unit: Unit, command: Command) -> int:
    return unit.tariff if command.tariff is None else command.tariff


def compensation(unit: Unit, command: Command) -> int:
    paid_for = 0 if command.force_majeure else command.undelivered
    return round_half_up(Fraction(paid_for * _tariff(unit, command), WH_PER_MWH))


def command_line(unit: Unit, command: Command, penalty_factor: Decimal) -> Line:
    """For a command without faults."""
    tariff, output = _tariff(unit, command), output_under(unit, command)
    excess = output.excess
    return Line(
        unit=unit,
        command=command,
        tariff=tariff,
        output=output,
        compensation=compensation(unit, command),
        penalty_factor=penalty_factor,
        full_penalty=round_half_up(Fraction(penalty_factor) * excess * tariff / WH_PER_MWH) if excess else 0,
    )
