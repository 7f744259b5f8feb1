"""The application (2.1) and the declaration (2.2) that are made from a dossier, and whether a signed one still fits it.

`proven` is what the Register says of a company that reports a change, and None for one that joins.
"""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from core.rules.i18n import _
from core.rules.plant import DesignFuel, PlantType
from core.rules.refusals import Fault
from providers.rules.dossier import DeclaredUnit, Document, DocumentKind, Dossier

PAPERS = (DocumentKind.APPLICATION, DocumentKind.DECLARATION)


def contents(kind: str, dossier: Dossier, proven: Dossier | None) -> dict[str, Any]:
    """All that the paper says of the applicant. Its template gets nothing else, so the code covers it."""
    signer = asdict(dossier.signer)
    if kind == DocumentKind.APPLICATION:
        return {"company": asdict(dossier.company), "signer": signer, "roles": dossier.roles_beyond(proven)}
    in_force = [unit.code for unit in proven.active_units] if proven else []
    return {
        "company": {"name": dossier.company.name, "edrpou": dossier.company.edrpou},
        "signer": signer,
        "units": [_declared(unit, dossier) for unit in dossier.active_units],
        "retired": [unit.code for unit in dossier.units if unit.is_retired and unit.code in in_force],
    }


def data_code(kind: str, dossier: Dossier, proven: Dossier | None) -> str:
    """Printed on each page, and short enough for a person to compare with a scan."""
    text = json.dumps([kind, contents(kind, dossier, proven)], sort_keys=True)
    digits = hashlib.sha256(text.encode()).hexdigest().upper()
    return f"{digits[:4]}-{digits[4:8]}-{digits[8:12]}"


def papers_of(dossier: Dossier, proven: Dossier | None) -> list[DocumentKind]:
    """Those that the dossier's roles give a use for."""
    applies = {
        DocumentKind.APPLICATION: bool(dossier.roles_beyond(proven)),
        DocumentKind.DECLARATION: dossier.is_for_reserve,
    }
    return [kind for kind in PAPERS if applies[kind]]


def still_to_type(kind: str, dossier: Dossier) -> Iterator[Fault]:
    if not dossier.company.edrpou:
        yield Fault(code="no_company", message=_("Give the company's details."), field="company")
    if kind == DocumentKind.DECLARATION and not dossier.units:
        yield Fault(code="no_unit", message=_("Declare a unit."), field="units", clause="2.2")
    if not dossier.signer.name:
        yield Fault(code="no_signer", message=_("Name the signer."), field="signer", clause="2.1")


def outdated(dossier: Dossier, proven: Dossier | None) -> list[Document]:
    return [
        document
        for document in dossier.documents
        if document.data_code and document.data_code != data_code(document.kind, dossier, proven)
    ]


def outdated_faults(dossier: Dossier, proven: Dossier | None, *, is_certain: bool) -> list[Fault]:
    """Of the files known to be our papers, or else of those that may be scans of them."""
    if is_certain:
        message = _("“%s” was made from data that has since changed. Take it out, and sign a new one.")
    else:
        message = _(
            "“%s” may be out of date: the data has changed since its form was downloaded. Compare the code at the foot of its pages."
        )
    return [
        Fault(code="outdated_document", message=message % document.name, field="documents")
        for document in outdated(dossier, proven)
        if document.is_generated == is_certain
    ]


def _declared(unit: DeclaredUnit, dossier: Dossier) -> dict[str, Any]:
    station = dossier.station(unit.station_id)
    return asdict(unit) | {
        "station": station and station.name,
        "design_fuel": DesignFuel(unit.design_fuel),
        "plant_type": PlantType(unit.plant_type),
    }
