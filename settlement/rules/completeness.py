"""What stops a statement from being calculated. A missing figure never counts as 0."""

from collections.abc import Iterator
from functools import partial

from core.rules.editions import Edition
from core.rules.i18n import _, gettext_noop
from core.rules.plant import DesignFuel, Fuel
from core.rules.refusals import Fault
from settlement.rules.statement import Hour, Statement, UnitInputs

FIGURE_NAMES = {
    "quantity": gettext_noop("Volume burned for the service"),
    "calorific_value": gettext_noop("Calorific value"),
    "specific_consumption": gettext_noop("Specific consumption of standard fuel"),
    "price": gettext_noop("Fuel price without VAT"),
}


def needed_figures(edition: Edition, design_fuel: DesignFuel) -> tuple[str, ...]:
    if edition.cost_price:
        return tuple(FIGURE_NAMES)
    return ("quantity",) if design_fuel in edition.compliance_designs else ()


def statement_faults(statement: Statement) -> list[Fault]:
    faults: list[Fault] = []
    every_hour: set[Hour] = set(statement.decade.hours)
    for unit in statement.units:
        faults += fuel_faults(statement.edition, unit)
        if unread := every_hour - unit.metering.keys():
            faults += missing_readings(unit.code, unread & unit.awarded_hours())
    return faults + price_faults(statement)


def price_faults(statement: Statement) -> list[Fault]:
    faults = []
    burned = {fuel for unit in statement.units for fuel in unit.fuels}
    if statement.edition.cost_price and burned:
        if statement.dam_price is None:
            message = _("The decade's day-ahead price is missing.")
            faults.append(Fault(code="missing_price", message=message, clause="7.4", field="dam_price"))
        if Fuel.GAS in burned and statement.gas_price_cap is None:
            message = _("The gas price cap is missing.")
            faults.append(Fault(code="missing_price", message=message, clause="7.4", field="gas_price_cap"))
    return faults


def missing_readings(unit: str, hours: set[Hour]) -> list[Fault]:
    gap = partial(Fault, code="missing_reading", clause="7.2", unit=unit)
    return [
        gap(message=_("This awarded hour has no meter reading."), date=day, hour=hour)
        for day, hour in sorted(hours)
    ]


def fuel_not_allowed(edition: Edition, design_fuel: DesignFuel, fuel: Fuel) -> str:
    message = _("%(fuel)s is not allowed for a unit of design fuel “%(design)s” under edition %(edition)s.")
    return message % {"fuel": fuel.label, "design": design_fuel.label, "edition": edition.code}


def fuel_faults(edition: Edition, unit: UnitInputs) -> Iterator[Fault]:
    fault = partial(Fault, unit=unit.code)
    fuels, allowed = unit.fuels, edition.fuels[unit.design_fuel]
    for fuel in Fuel:
        if fuel not in allowed and (fuel in fuels or fuel in unit.fuel_reports):
            message = fuel_not_allowed(edition, unit.design_fuel, fuel)
            yield fault(code="fuel_not_allowed", message=message, clause="1.3")
    if len(fuels) > 1:
        for day, hour in sorted(unit.awarded_hours(Fuel.GAS) & unit.awarded_hours(Fuel.MAZUT)):
            message = _("The unit has awards on two fuels in one hour.")
            yield fault(code="two_fuels", message=message, clause="1.5", date=day, hour=hour)
    needed = needed_figures(edition, unit.design_fuel)
    for fuel in fuels if needed else ():
        if fuel not in allowed:
            continue
        if fuel not in unit.fuel_reports:
            message = _("The fuel report (%s) is missing.") % fuel.label.lower()
            yield fault(code="missing_fuel_report", message=message, clause="8.1", field="fuel_reports")
            continue
        for name in needed:
            if getattr(unit.fuel_reports[fuel], name) is None:
                message = _("The fuel report (%(fuel)s) lacks “%(figure)s” (%(key)s).")
                message %= {"fuel": fuel.label.lower(), "figure": _(FIGURE_NAMES[name]), "key": name}
                yield fault(code="missing_figure", message=message, clause="8.1", field=name)
    if fuels and needed and not edition.cost_price and unit.gas_m3_per_mwh is None:
        message = _("The approved gas rate K_b (gas_m3_per_mwh) is missing.")
        yield fault(code="missing_figure", message=message, clause="1.10", field="gas_m3_per_mwh")
