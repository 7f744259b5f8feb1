"""How much of a signed act the inputs in force still bear out, even while some of them are missing."""

from collections.abc import Container
from dataclasses import replace

from settlement.rules.calculation import calculate
from settlement.rules.completeness import statement_faults
from settlement.rules.statement import Statement, UnitInputs


def supported_gross(
    current: Statement, signed: Statement, *, without: Container[tuple[str, str]] = ()
) -> int:
    """Kopecks with VAT, for the awards and prices in force. `without` holds pairs of a unit and an auction's number.

    The provider's new figures can lower it, but raise it only through a correcting act. A gap in them is
    filled from the signed act, and what even that lacks counts for nothing yet.
    """
    frame = replace(
        current,
        dam_price=signed.dam_price if current.dam_price is None else current.dam_price,
        gas_price_cap=signed.gas_price_cap if current.gas_price_cap is None else current.gas_price_cap,
    )
    before = {unit.code: unit for unit in signed.units}
    as_signed, as_claimed = [], []
    for unit in current.units:
        old = before.get(unit.code) or replace(unit, metering={}, fuel_reports={})
        metering, reports = {**old.metering, **unit.metering}, {**old.fuel_reports, **unit.fuel_reports}
        as_signed += _by_fuel(replace(unit, metering=old.metering, fuel_reports=old.fuel_reports), without)
        as_claimed += _by_fuel(replace(unit, metering=metering, fuel_reports=reports), without)
    return min(_gross(frame, as_signed), _gross(frame, as_claimed))


def _by_fuel(unit: UnitInputs, without: Container[tuple[str, str]]) -> list[UnitInputs]:
    """With only the awards that have readings."""
    awards = [
        award._replace(steps=[step for step in award.steps if (award.date, step[0]) in unit.metering])
        for award in unit.awards
        if (unit.code, award.auction) not in without
    ]
    return [
        replace(
            unit,
            awards=[award for award in awards if award.fuel == fuel],
            fuel_reports={each: figures for each, figures in unit.fuel_reports.items() if each == fuel},
        )
        for fuel in unit.fuels
    ]


def _gross(frame: Statement, parts: list[UnitInputs]) -> int:
    known = [part for part in parts if not statement_faults(replace(frame, units=[part]))]
    return calculate(replace(frame, units=known)).totals.gross
