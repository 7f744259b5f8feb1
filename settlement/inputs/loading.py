"""Everything that a settlement's calculation reads, in a fixed number of queries."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from uuid import UUID

from django.http import Http404
from django.utils.translation import gettext as _

from auctions.awards.binding import holdings_to_settle
from auctions.details.models import Auction
from auctions.rules.capacity import Holding
from billing.prices import selectors as prices
from core.rules import formats
from core.rules.editions import Edition
from core.rules.plant import DesignFuel, Fuel, PlantType
from core.rules.refusals import Fault
from providers.register.models import Declaration, Station, Unit
from settlement.decades.models import Settlement
from settlement.inputs.fuel import FuelReport, StationFuelReport
from settlement.inputs.metering import MeteringVersion
from settlement.rules.calculation import Calculation, calculate
from settlement.rules.completeness import statement_faults
from settlement.rules.shared_meter import output_left
from settlement.rules.statement import DayAward, Hour, Statement, UnitInputs


@dataclass(frozen=True)
class Inputs:
    settlement: Settlement
    statement: Statement
    declarations: dict[str, Declaration]
    """Of the units with awards, by code."""
    metering: MeteringVersion | None
    reports: dict[tuple[str, Fuel], FuelReport]
    under_two_editions: set[str]
    holdings: list[Holding]
    """The provider's under this edition, those too that don't bind yet or no longer."""
    output_left: dict[str, dict[Hour, int]]
    """Readings that count for less than was metered, since the plant sold that hour under another unit first."""

    @cached_property
    def units(self) -> dict[str, UnitInputs]:
        return {unit.code: unit for unit in self.statement.units}

    @cached_property
    def calculation(self) -> Calculation | None:
        """None while something is missing."""
        return None if statement_faults(self.statement) else calculate(self.statement)

    @property
    def contested(self) -> set[tuple[str, str]]:
        """The units and auctions whose awards a published correction would take away."""
        return {
            (each.seller.code, each.sale.number) for each in self.holdings if each.binds and each.is_contested
        }

    @property
    def remarks(self) -> list[Fault]:
        """Why less is settled than the results and the metering show."""
        cut: Counter[tuple[str, str]] = Counter()
        for each in self.holdings:
            if each.sale.is_final and not each.is_forfeited and each.cut_mw:
                cut[each.seller.code, each.sale.number] += sum(each.cut_mw.values())
        oversold = _(
            "%(volume)s MW·h won in auction %(number)s don't count: the plant had already sold that capacity."
        )
        shared = _(
            "Hours in which only the output above the same plant's earlier award under another unit counts: %s."
        )
        return [
            *(
                Fault(
                    code="oversold",
                    message=oversold % {"volume": formats.number(mwh), "number": number},
                    unit=code,
                )
                for (code, number), mwh in sorted(cut.items())
            ),
            *(
                Fault(code="shared_meter", message=shared % len(hours), unit=code)
                for code, hours in sorted(self.output_left.items())
            ),
        ]

    @cached_property
    def blocks(self) -> dict[Station, list[UnitInputs]]:
        """The units with awards that are blocks, by station."""
        stations = defaultdict(list)
        for code, declaration in self.declarations.items():
            if declaration.unit.is_block:
                stations[declaration.unit.station].append(self.units[code])
        return dict(stations)

    @cached_property
    def station_reports(self) -> dict[tuple[UUID, Fuel], StationFuelReport]:
        return {
            (each.station_id, Fuel(each.fuel)): each
            for each in self.settlement.station_reports.select_related("station")
        }

    def station(self, station_id: UUID) -> Station:
        for station in self.blocks:
            if station.pk == station_id:
                return station
        raise Http404

    def block_reports(self, station: Station, fuel: Fuel) -> list[FuelReport]:
        keys = [(block.code, fuel) for block in self.blocks.get(station, ())]
        return [self.reports[key] for key in keys if key in self.reports]


def load_inputs(settlement: Settlement) -> Inputs:
    decade = settlement.decade
    units = {
        unit.pk: unit
        for unit in Unit.objects.filter(provider=settlement.provider_id).select_related("station")
    }
    of_plants = holdings_to_settle(
        units,
        first_date=decade.first_date,
        last_date=decade.last_date,
        whole_until=settlement.whole_results_until,
    )
    own = [each for each in of_plants if each.seller.provider_id == settlement.provider_id]
    holdings = [each for each in own if each.sale.edition_code == settlement.edition_code]
    elsewhere = {
        each.seller.plant.unit_id
        for each in own
        if each.binds and each.sale.edition_code != settlement.edition_code
    }
    awards: dict[UUID, list[DayAward]] = defaultdict(list)
    for each in sorted(holdings, key=lambda each: (each.date, each.sale.number)):
        if each.binds:
            awards[each.seller.plant.unit_id].append(
                DayAward(each.sale.number, each.date, each.fuel, each.steps)
            )
    declarations = _declarations(settlement.edition, units, awards)
    metering = settlement.metering_versions.select_related("document").last()
    readings = metering.readings if metering else {}
    left = {code: hours for code, hours in output_left(readings, of_plants).items() if code in declarations}
    awarded = {(unit_id, award.fuel) for unit_id, days in awards.items() for award in days}
    reports = {
        (units[report.unit_id].code, Fuel(report.fuel)): report
        for report in settlement.fuel_reports.all()
        if (report.unit_id, report.fuel) in awarded
    }
    has_cost_price = settlement.edition.cost_price is not None
    burns_gas = any(fuel == Fuel.GAS for _unit, fuel in awarded)
    statement = Statement(
        edition=settlement.edition,
        decade=decade,
        dam_price=prices.day_ahead_price(decade) if has_cost_price else None,
        gas_price_cap=prices.gas_price_cap(decade) if has_cost_price and burns_gas else None,
        vat_rate=prices.vat_rate(decade.last_date) if settlement.charges_vat else Decimal(0),
        units=[
            UnitInputs(
                code=code,
                design_fuel=DesignFuel(declared.design_fuel),
                plant_type=PlantType(declared.plant_type),
                gas_m3_per_mwh=None if has_cost_price else Decimal(declared.gas_m3_per_mwh or 0) or None,
                fuel_reports={fuel: reports[code, fuel].figures for fuel in Fuel if (code, fuel) in reports},
                awards=awards[declared.unit_id],
                metering={**readings[code], **left[code]} if code in left else readings.get(code, {}),
            )
            for code, declared in declarations.items()
        ],
    )
    mixed = {units[unit_id].code for unit_id in elsewhere & awards.keys()}
    return Inputs(settlement, statement, declarations, metering, reports, mixed, holdings, left)


def _declarations(
    edition: Edition, units: dict[UUID, Unit], awards: dict[UUID, list[DayAward]]
) -> dict[str, Declaration]:
    """For each unit, the one in force at the last gate closure that gave it an award in the decade.

    One whose design rules out a fuel that the unit had already won on is passed over.
    """
    numbers = {award.auction for days in awards.values() for award in days}
    closures = dict(Auction.objects.filter(number__in=numbers).values_list("number", "gate_closes_at"))
    history = defaultdict(list)
    for declaration in Declaration.objects.filter(unit__in=list(awards)).order_by("-effective_at"):
        declaration.unit = units[declaration.unit_id]
        history[declaration.unit_id].append(declaration)
    chosen = {}
    for unit_id, days in awards.items():
        fuels = {day.fuel for day in days}
        in_force = [
            next(each for each in history[unit_id] if each.effective_at <= closed_at)
            for closed_at in sorted(filter(None, {closures[day.auction] for day in days}), reverse=True)
        ]
        fitting = (each for each in in_force if fuels.issubset(edition.fuels[DesignFuel(each.design_fuel)]))
        chosen[units[unit_id].code] = next(fitting, in_force[0])
    return dict(sorted(chosen.items()))
