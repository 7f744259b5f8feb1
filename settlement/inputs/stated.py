"""The inputs that an issued act states."""

from billing.acts.models import IssuedAct
from settlement.rules.calculation import Calculation, calculate
from settlement.rules.reading import load_document, read_statement
from settlement.rules.statement import Statement


def stated_statement(act: IssuedAct) -> Statement:
    return read_statement(load_document(act.statement.read()))


def stated_calculation(act: IssuedAct) -> Calculation:
    return calculate(stated_statement(act))
