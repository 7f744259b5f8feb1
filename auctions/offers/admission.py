"""Which units may offer in an auction, why not, and to what limits."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from uuid import UUID

from django.utils.translation import gettext as _

from auctions.details.models import Auction
from auctions.rules.offer_checks import Limits
from core.rules.plant import DesignFuel
from core.rules.refusals import Fault
from providers.admission.selectors import contracted_gas_m3, paused_provider_ids
from providers.register.models import Declaration, Standing, Unit
from providers.register.selectors import declarations_at


@dataclass(frozen=True)
class Admission:
    unit: Unit
    limits: Limits
    obstacles: list[Fault]
    """Why the unit can't offer; empty if it can."""


@dataclass(frozen=True)
class _Findings:
    coal_units: set[UUID]
    paused_providers: set[UUID]
    gas_m3: Counter[UUID]


def admissions(
    auction: Auction, *, at: datetime, unit_ids: Iterable[UUID] | None = None, heed_pauses: bool = True
) -> dict[str, Admission]:
    """By unit code, for the units declared at that instant. A pause stops new offers, not those already sent."""
    declarations = declarations_at(at, unit_ids=unit_ids)
    has_coal = any(declared.design_fuel == DesignFuel.COAL for declared in declarations.values())
    first, last = auction.first_date, auction.last_date
    findings = _Findings(
        coal_units=set(auction.coal_findings.values_list("unit", flat=True)) if has_coal else set(),
        paused_providers=paused_provider_ids(at) if heed_pauses and auction.cross_section_id else set(),
        gas_m3=contracted_gas_m3(declarations, first_date=first, last_date=last, at=at)
        if auction.edition.needs_gas_contract and first and last
        else Counter(),
    )
    need_mw = {(day, hour): volume for day, hour, volume in auction.need}
    result = {}
    for declared in declarations.values():
        unit = declared.unit
        limits = Limits(
            edition=auction.edition,
            unit=unit.code,
            need_mw=need_mw,
            design_fuel=DesignFuel(declared.design_fuel),
            pmax_mw=declared.pmax_mw,
            pmin_mw=declared.pmin_mw,
            gas_m3_per_mwh=Decimal(declared.gas_m3_per_mwh) if declared.gas_m3_per_mwh else None,
            contracted_gas_m3=findings.gas_m3[unit.pk],
        )
        obstacles = [
            Fault(code=code, message=message, clause=clause, unit=unit.code)
            for code, message, clause in _obstacles(auction, declared, findings)
        ]
        result[unit.code] = Admission(unit, limits, obstacles)
    return result


def _obstacles(
    auction: Auction, declared: Declaration, findings: _Findings
) -> Iterator[tuple[str, str, str]]:
    edition, clauses, unit = auction.edition, auction.edition.clauses, declared.unit
    standing = Standing(declared.standing or Standing.CANDIDATE)  # type: ignore[attr-defined]
    if standing != Standing.REGISTERED:
        yield "not_registered", _("The provider's standing in the Register is: %s.") % standing.label, "2.4"
    if declared.is_retired:
        yield "unit_retired", _("The unit is no longer in the provider's declaration."), "2.5"
    if declared.has_mixed_fuels and not edition.allows_mixed_station:
        message = _("In this edition a station with several design fuels must offer block by block.")
        yield "mixed_station", message, clauses.station_as_unit
    if auction.cross_section_id and unit.code not in auction.listed_units:
        yield (
            "not_listed",
            _("The unit isn't listed as able to relieve this cross-section."),
            clauses.cross_section,
        )
    if unit.provider_id in findings.paused_providers:
        yield (
            "paused",
            _("The provider has given notice of a pause in cross-section auctions."),
            clauses.pause,
        )
    if declared.design_fuel == DesignFuel.COAL and unit.pk not in findings.coal_units:
        message = _(
            "A coal unit is admitted only once the operator finds its coal stock critically low or unusable."
        )
        yield "no_coal_finding", message, clauses.admission
    if edition.needs_gas_contract and not declared.gas_m3_per_mwh:
        yield (
            "no_gas_rate",
            _("The unit's declaration lacks the approved gas rate that this edition needs."),
            "1.10",
        )
    if edition.needs_gas_contract and not findings.gas_m3[unit.pk]:
        yield (
            "no_gas_contract",
            _("The unit has no gas contract for the whole delivery period."),
            clauses.admission,
        )
