"""How much of a signed act the inputs in force still bear out, even while some of them are missing."""

from collections.abc import Container, Iterator
from dataclasses import replace

from settlement.rules.calculation import calculate
from settlement.rules.completeness import statement_faults
from settlement.rules.statement import Statement, UnitInputs


def supported_gross(
    current: Statement, signed: Statement, *, without: Container[tuple[str, str]] = ()
) -> int:
    """Kopecks with VAT. A gap is filled from the signed act, and what even that lacks counts for nothing yet.

    `without` holds pairs of a unit's code and an auction's number.
    """
    frame = replace(
        current,
        dam_price=signed.dam_price if current.dam_price is None else current.dam_price,
        gas_price_cap=signed.gas_price_cap if current.gas_price_cap is None else current.gas_price_cap,
    )
    before = {unit.code: unit for unit in signed.units}
    parts = (part for unit in current.units for part in _by_fuel(unit, before.get(unit.code, unit), without))
    known = [part for part in parts if not statement_faults(replace(frame, units=[part]))]
    return calculate(replace(frame, units=known)).totals.gross


def _by_fuel(
    unit: UnitInputs, before: UnitInputs, without: Container[tuple[str, str]]
) -> Iterator[UnitInputs]:
    metering, reports = {**before.metering, **unit.metering}, {**before.fuel_reports, **unit.fuel_reports}
    for fuel in unit.fuels:
        awards = [
            award._replace(steps=[step for step in award.steps if (award.date, step[0]) in metering])
            for award in unit.awards
            if award.fuel == fuel and (unit.code, award.auction) not in without
        ]
        own_report = {fuel: reports[fuel]} if fuel in reports else {}
        yield replace(unit, awards=awards, metering=metering, fuel_reports=own_report)
