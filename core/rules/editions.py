"""Everything in which the Procedure's editions differ, each value with its unit and clause."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal

from core.rules.i18n import _
from core.rules.plant import DesignFuel, Fuel, PlantType
from core.rules.refusals import BadInput


@dataclass(frozen=True, kw_only=True)
class Clauses:
    """Where an edition says each thing. Chapters 2 and 5 to 8 are numbered alike in all."""

    period: str
    station_as_unit: str
    details: str
    cross_section: str
    admission: str
    gate: str
    paper: str
    envelope: str
    opening: str
    confidentiality: str
    offer_form: str
    offer_limits: str
    rejection: str
    pause: str
    one_fuel: str = "1.5"
    amendment: str = "3.5"


@dataclass(frozen=True, kw_only=True)
class CostPriceRules:
    """The constants of clause 7.4."""

    fixed_cost: Decimal
    """UAH/MWh."""
    mazut_price_cap: Decimal
    """UAH/kg, with transport and without VAT."""
    coal_consumption_caps: Mapping[Fuel, int]
    block_consumption_caps: Mapping[Fuel, int]
    other_consumption_caps: Mapping[Fuel, int]
    """All three in g/kWh. The Procedure's tables 1 to 5 give every month the same value."""

    def consumption_cap(self, design_fuel: DesignFuel, plant_type: PlantType, fuel: Fuel) -> int:
        if design_fuel == DesignFuel.COAL:
            return self.coal_consumption_caps[fuel]
        caps = self.block_consumption_caps if plant_type == PlantType.BLOCK else self.other_consumption_caps
        return caps[fuel]


@dataclass(frozen=True, kw_only=True)
class Edition:
    code: str
    clauses: Clauses
    fuels: Mapping[DesignFuel, tuple[Fuel, ...]]
    """What a unit of each design may burn (1.3, 1.5, 7.4)."""
    price_caps: Mapping[DesignFuel, int] | None
    """Kopecks per MW (3.4 of the 2022 texts); None where the edition has no cap."""
    volume_within_need: bool
    coal_volume_within_pmin: bool
    needs_gas_contract: bool
    needs_justification: bool
    allows_mixed_station: bool
    coal_stock_days: int | None
    """The most days of coal with which a coal unit is admitted; None where the finding has no figure."""
    sealed_until_final: bool
    """Offers stay confidential until the appeal period ends, not only until the gate closes."""
    cost_price: CostPriceRules | None
    """None where the offer price is paid, and COMPL comes from the approved gas rate."""
    compliance_designs: frozenset[DesignFuel]
    """The units to which COMPL applies and which attach evidence (7.3, 8.1)."""
    has_daily_gas_form: bool
    has_information_requests: bool
    has_regulator_package: bool


def _by_design(*, coal: int, other: int) -> dict[DesignFuel, int]:
    return {design: coal if design == DesignFuel.COAL else other for design in DesignFuel}


_2023_01 = Edition(
    code="2023-01",
    clauses=Clauses(
        period="1.7", station_as_unit="1.8", details="3.4", cross_section="3.6", admission="3.11",
        gate="3.7", paper="3.10", envelope="3.12", opening="3.13", confidentiality="3.15",
        offer_form="4.1", offer_limits="4.2", rejection="4.3", pause="4.4",
    ),
    fuels={design: (Fuel.GAS,) if design == DesignFuel.COAL else tuple(Fuel) for design in DesignFuel},
    price_caps=None,
    volume_within_need=False,
    coal_volume_within_pmin=False,
    needs_gas_contract=False,
    needs_justification=True,
    allows_mixed_station=False,
    coal_stock_days=None,
    sealed_until_final=False,
    cost_price=CostPriceRules(
        fixed_cost=Decimal("498.96"),
        mazut_price_cap=Decimal("19.48"),
        coal_consumption_caps={Fuel.GAS: 424},
        block_consumption_caps={Fuel.GAS: 415, Fuel.MAZUT: 420},
        other_consumption_caps={Fuel.GAS: 420, Fuel.MAZUT: 425},
    ),
    compliance_designs=frozenset(DesignFuel),
    has_daily_gas_form=True,
    has_information_requests=True,
    has_regulator_package=True,
)  # fmt: skip

_2022_05 = Edition(
    code="2022-05",
    clauses=Clauses(
        period="1.8", station_as_unit="1.9", details="3.3", cross_section="3.6", admission="3.10",
        gate="3.7", paper="3.9", envelope="3.11", opening="3.12", confidentiality="3.14",
        offer_form="4.1", offer_limits="4.1", rejection="4.2", pause="4.3",
    ),
    fuels=dict.fromkeys(DesignFuel, (Fuel.GAS,)),
    price_caps=_by_design(coal=5913_00, other=4592_00),
    volume_within_need=True,
    coal_volume_within_pmin=True,
    needs_gas_contract=True,
    needs_justification=False,
    allows_mixed_station=True,
    coal_stock_days=5,
    sealed_until_final=True,
    cost_price=None,
    compliance_designs=frozenset({DesignFuel.COAL}),
    has_daily_gas_form=False,
    has_information_requests=False,
    has_regulator_package=False,
)  # fmt: skip

_2022_04 = replace(_2022_05, code="2022-04", price_caps=_by_design(coal=8400_00, other=3300_00))

EDITIONS = {edition.code: edition for edition in (_2023_01, _2022_05, _2022_04)}
DEFAULT_EDITION = _2023_01


def edition(code: str) -> Edition:
    if code not in EDITIONS:
        message = _("There is no edition “%(code)s”. The editions are %(known)s.")
        raise BadInput("unknown_edition", message % {"code": code, "known": ", ".join(EDITIONS)})
    return EDITIONS[code]
