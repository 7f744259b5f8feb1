"""What a dossier still lacks before it can be sent. A fault's `field` names the task that mends it."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from core.rules.editions import EDITIONS
from core.rules.i18n import _
from core.rules.refusals import Fault
from providers.rules.dossier import DocumentKind, Dossier
from providers.rules.papers import outdated_faults
from providers.rules.roles import person_faults, x_code_faults


class Need(NamedTuple):
    kind: DocumentKind
    unit: str | None = None


def gaps(dossier: Dossier, *, registered: Dossier, is_change: bool) -> list[Fault]:
    faults = list(_missing_parts(dossier, registered, is_change))
    for kind, unit in missing_documents(dossier, registered=registered, is_change=is_change):
        clause = "2.2" if unit else "2.5" if is_change else "2.1"
        message = _("Attach the document “%s”.") % kind.label
        faults.append(Fault(code=f"no_{kind}", message=message, field="documents", unit=unit, clause=clause))
    return faults + outdated_faults(dossier, registered if is_change else None, is_certain=True)


def missing_documents(dossier: Dossier, *, registered: Dossier, is_change: bool) -> list[Need]:
    attached = {(document.kind, unit) for document in dossier.documents for unit in [None, *document.units]}
    return [need for need in _needs(dossier, registered if is_change else None) if need not in attached]


def warnings(dossier: Dossier) -> list[Fault]:
    """What may be declared, but keeps a unit out of some auctions."""
    return [
        Fault(
            code="mixed_station",
            message=_(
                "Auctions under edition %s won't admit a whole station with several design fuels. Declare its blocks to take part in them."
            )
            % edition.code,
            field="units",
            unit=unit.code,
            clause=edition.clauses.station_as_unit,
        )
        for unit in dossier.active_units
        for edition in EDITIONS.values()
        if unit.has_mixed_fuels and not edition.allows_mixed_station
    ]


def _missing_parts(dossier: Dossier, registered: Dossier, is_change: bool) -> Iterator[Fault]:
    if not dossier.company.edrpou:
        yield Fault(code="no_company", message=_("Give the company's details."), field="company")
    yield from x_code_faults(dossier.company.eic, dossier.roles, field="company")
    yield from person_faults(dossier.company.edrpou, dossier.roles, field="company")
    if dossier.is_for_reserve:
        yield from _missing_plant(dossier, is_new=not (is_change and registered.is_for_reserve))
    if not dossier.signer.name:
        yield Fault(code="no_signer", message=_("Name the signer."), field="signer", clause="2.1")
    if is_change and replace(dossier, documents=[]) == registered:
        yield Fault(code="no_change", message=_("Nothing differs from the Register yet."), clause="2.5")


def _missing_plant(dossier: Dossier, *, is_new: bool) -> Iterator[Fault]:
    if not dossier.stations:
        yield Fault(code="no_station", message=_("Add a station."), field="stations")
    if is_new and not dossier.active_units:
        yield Fault(code="no_unit", message=_("Declare a unit."), field="units", clause="2.2")
    else:
        for station in dossier.stations:
            if all(unit.station_id != station.id for unit in dossier.units):
                message = _("Declare a unit of “%s”, or take that station out.") % station.name
                yield Fault(code="empty_station", message=message, field="units", clause="2.2")


def _needs(dossier: Dossier, proven: Dossier | None) -> Iterator[Need]:
    """A change proves only what differs from the Register."""
    if dossier.roles_beyond(proven):
        yield Need(DocumentKind.APPLICATION)
    if proven and (
        dossier.company != proven.company
        or any(each not in dossier.stations for each in proven.stations)
        or proven.roles_beyond(dossier)
    ):
        yield Need(DocumentKind.CHANGE)
    if dossier.is_for_reserve and (proven is None or dossier.units != proven.units):
        yield Need(DocumentKind.DECLARATION)
    if proven is None or dossier.signer != proven.signer:
        yield Need(DocumentKind.AUTHORITY)
    for unit in dossier.active_units:
        before = proven.unit(unit.code) if proven else None
        if (
            not before
            or before.design_fuel != unit.design_fuel
            or before.has_mixed_fuels != unit.has_mixed_fuels
        ):
            yield Need(DocumentKind.PASSPORT, unit.code)
        if unit.needs_statement:
            yield Need(DocumentKind.STATEMENT, unit.code)
