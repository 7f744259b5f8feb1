"""Checks of one part of a dossier as it is saved. Each names every fault, and returns the clean form."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from decimal import Decimal
from typing import Any, TypeVar

from core.rules import codes, formats
from core.rules.i18n import _
from core.rules.plant import DesignFuel, PlantType
from core.rules.refusals import BadInput, Fault
from providers.rules.dossier import CompanyDetails, DeclaredStation, DeclaredUnit, Dossier, Signer
from providers.rules.roles import person_faults, x_code_faults

MAX_MW = 10_000
FIXED_ONCE_REGISTERED = ("code", "station_id", "is_block")
"""Receipts name a unit's code, and past metering was split by its place in its station."""

Part = TypeVar("Part", CompanyDetails, Signer, DeclaredStation, DeclaredUnit)
Cleaner = Callable[[str], str]


def refuse(faults: Iterable[Fault]) -> None:
    if found := list(faults):
        raise BadInput("invalid", _("Some fields are wrong."), faults=found)


def clean_company(company: CompanyDetails, *, dossier: Dossier, registered: CompanyDetails) -> CompanyDetails:
    is_person = codes.is_rnokpp(company.edrpou) and not dossier.is_for_reserve
    barred = list(person_faults(company.edrpou, dossier.roles, field="edrpou"))
    clean_code = codes.clean_edrpou if dossier.is_for_reserve else codes.clean_party_code
    company = _cleaned(
        company,
        barred,
        name=_line,
        edrpou=str if barred else clean_code,
        vat_number=_optional(codes.clean_persons_vat_number if is_person else codes.clean_vat_number),
        eic=codes.clean_eic,
        iban=codes.clean_iban,
        bank_name=_optional(_line),
        address=_line,
    )
    if registered.edrpou not in ("", company.edrpou):
        message = (
            _("The RNOKPP stays %s. Another person or a legal entity applies separately.")
            if codes.is_rnokpp(registered.edrpou)
            else _("The EDRPOU code stays %s. Another legal entity applies by itself.")
        )
        refuse([Fault(code="fixed", message=message % registered.edrpou, field="edrpou")])
    refuse(x_code_faults(company.eic, dossier.roles, field="eic"))
    if any(unit.eic == company.eic for unit in dossier.active_units):
        refuse([_repeated_eic()])
    return company


def clean_signer(signer: Signer) -> Signer:
    return _cleaned(signer, name=_line, position=_line, authority=_optional(_line))


def clean_station(station: DeclaredStation, *, dossier: Dossier) -> DeclaredStation:
    station = _cleaned(station, name=_line)
    if any(s.name.casefold() == station.name.casefold() and s.id != station.id for s in dossier.stations):
        refuse([Fault(code="repeated", message=_("Another of your stations has this name."), field="name")])
    return station


def clean_unit(unit: DeclaredUnit, *, rest: Dossier, registered: DeclaredUnit | None) -> DeclaredUnit:
    """`rest` is the dossier without this unit."""
    unit = _cleaned(
        unit,
        _figure_faults(unit),
        code=_unit_code,
        name=_line,
        eic=_optional(codes.clean_eic),
        gas_m3_per_mwh=_optional(_rate),
        coal_kg_per_mwh=_optional(_rate),
    )
    refuse([*_place_faults(unit, rest), *_fixed_faults(unit, registered)])
    return unit


def _figure_faults(unit: DeclaredUnit) -> Iterator[Fault]:
    if not 1 <= unit.pmax_mw <= MAX_MW:
        message = _("Pmax is from 1 to %s MW.") % formats.number(MAX_MW)
        yield Fault(code="out_of_range", message=message, field="pmax_mw", clause="2.2")
    elif not 0 <= unit.pmin_mw <= unit.pmax_mw:
        message = _("Pmin is from 0 up to Pmax, which is %s MW.") % formats.number(unit.pmax_mw)
        yield Fault(code="out_of_range", message=message, field="pmin_mw", clause="2.2")
    for name, choices in (("design_fuel", list(DesignFuel)), ("plant_type", list(PlantType))):
        if getattr(unit, name) not in choices:
            yield Fault(
                code="invalid_choice", message=_("Choose one of: %s.") % ", ".join(choices), field=name
            )
    if unit.is_block and unit.has_mixed_fuels:
        message = _("Only a whole station can have several design fuels.")
        yield Fault(code="mixed_block", message=message, field="has_mixed_fuels", clause="1.8")


def _place_faults(unit: DeclaredUnit, rest: Dossier) -> Iterator[Fault]:
    if rest.unit(unit.code):
        yield Fault(code="repeated", message=_("Another of your units has this code."), field="code")
    if unit.eic and unit.eic in [rest.company.eic, *(other.eic for other in rest.active_units)]:
        yield _repeated_eic()
    if rest.station(unit.station_id) is None:
        yield Fault(code="unknown_station", message=_("Add this station first."), field="station_id")
    neighbours = [other for other in rest.active_units if other.station_id == unit.station_id]
    if neighbours and not all(each.is_block for each in [unit, *neighbours]):
        message = _("A station is declared either whole or block by block, and this one already has %s.")
        message %= ", ".join(other.code for other in neighbours)
        yield Fault(code="station_declared_twice", message=message, field="is_block", clause="1.8")


def _fixed_faults(unit: DeclaredUnit, registered: DeclaredUnit | None) -> Iterator[Fault]:
    for name in FIXED_ONCE_REGISTERED:
        if registered and getattr(unit, name) != getattr(registered, name):
            message = _("This can't change once a unit is registered. Retire it and declare a new one.")
            yield Fault(code="fixed", message=message, field=name)


def _repeated_eic() -> Fault:
    return Fault(
        code="repeated",
        message=_("The company and each of its units have EIC codes of their own."),
        field="eic",
    )


def _cleaned(part: Part, other_faults: Iterable[Fault] = (), /, **cleaners: Cleaner) -> Part:
    values: dict[str, Any] = {}
    faults: list[Fault] = []
    for name, clean in cleaners.items():
        try:
            values[name] = clean(getattr(part, name))
        except BadInput as refusal:
            faults.append(Fault(code=refusal.code, message=refusal.message, field=name))
    refuse([*faults, *other_faults])
    return replace(part, **values)


def _optional(clean: Cleaner) -> Cleaner:
    return lambda text: clean(text) if text.strip() else ""


def _line(text: str) -> str:
    if not text.strip():
        raise BadInput("required", _("This can't be empty."))
    return " ".join(text.split())


def _unit_code(text: str) -> str:
    if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9-]{0,29}", text.strip()):
        message = _("A unit's code is up to 30 Latin letters, digits and hyphens, and starts with no hyphen.")
        raise BadInput("invalid_unit_code", message)
    return text.strip()


def _rate(text: str) -> str:
    plain = text.strip().replace(",", ".")
    if not re.fullmatch(r"[0-9]{1,4}(\.[0-9]{1,6})?", plain) or not Decimal(plain):
        raise BadInput("invalid_rate", _("Give a number above 0 and below 10,000, with up to 6 decimals."))
    return f"{Decimal(plain).normalize():f}"
