"""Filling in an application, one task at a time. A draft holds no code against anyone else."""

import uuid
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from datetime import datetime

from django.core.files import File
from django.db import transaction
from django.utils.translation import gettext as _

from core.accounts.models import Company, User
from core.accounts.roles import Permission, require
from core.cautions import caution
from core.files.kinds import DOCUMENT
from core.files.services import store_upload
from core.rules.refusals import BadInput, Fault, OutOfOrder, Refusal
from core.rules.systems import MarketRole
from providers.applications.models import WITH_APPLICANT, Application
from providers.applications.papers import origin_of
from providers.applications.selectors import roles_open_to
from providers.applications.stages import require_stage
from providers.register.holdings import Holdings
from providers.rules import checks
from providers.rules.dossier import (
    UNIT_DOCUMENTS,
    CompanyDetails,
    DeclaredStation,
    DeclaredUnit,
    Document,
    DocumentKind,
    Dossier,
    Signer,
)
from providers.rules.roles import person_faults, role_faults, with_roles


class NoSuchPart(Refusal):
    status = 404

    def __init__(self) -> None:
        super().__init__("not_found", _("The application has no such station, unit or document."))


@contextmanager
def _editing(application: Application, actor: User, now: datetime) -> Iterator[Dossier]:
    with transaction.atomic():
        require(actor, Permission.APPLY, company_id=application.provider_id)
        require_stage(application, WITH_APPLICANT, now=now)
        dossier = application.draft
        yield dossier
        dossier.stations.sort(key=lambda station: station.name)
        dossier.units.sort(key=lambda unit: unit.code)
        application.stored_draft = dossier.dump()
        application.save(update_fields=["stored_draft"])


def save_roles(*, application: Application, actor: User, roles: Collection[str], now: datetime) -> None:
    with _editing(application, actor, now) as dossier:
        checks.refuse(role_faults(roles, allowed=roles_open_to(application)))
        checks.refuse(person_faults(application.baseline.company.edrpou, roles, field="roles"))
        changed = with_roles(dossier, roles, registered=application.baseline)
        if dossier.is_for_reserve and not changed.is_for_reserve and dossier.stations:
            message = _(
                "Without the reserve role, the stations, units and their documents are taken out of this application. Units in the Register are retired once it is approved, and their awards stand."
            )
            caution([Fault(code="units_dropped", message=message)])
        dossier.roles, dossier.documents = changed.roles, changed.documents
        dossier.stations, dossier.units = changed.stations, changed.units
        if not application.provider.registered_at:
            Company.objects.filter(pk=application.provider_id).update(roles=dossier.roles)


def save_company(*, application: Application, actor: User, company: CompanyDetails, now: datetime) -> None:
    with _editing(application, actor, now) as dossier:
        dossier.company = checks.clean_company(
            company, dossier=dossier, registered=application.baseline.company
        )
        checks.refuse(Holdings.of_others(application.provider_id).against_company(dossier.company))
        if not application.provider.registered_at:
            Company.objects.filter(pk=application.provider_id).update(name=dossier.company.name)


def save_signer(*, application: Application, actor: User, signer: Signer, now: datetime) -> None:
    with _editing(application, actor, now) as dossier:
        dossier.signer = checks.clean_signer(signer)


def save_station(
    *, application: Application, actor: User, name: str, now: datetime, station_id: str | None = None
) -> DeclaredStation:
    """Add a station, or rename the one with `station_id`."""
    with _editing(application, actor, now) as dossier:
        _require_reserve_role(dossier)
        if station_id:
            dossier.stations.remove(find_station(dossier, station_id))
        station = DeclaredStation(id=station_id or str(uuid.uuid4()), name=name)
        station = checks.clean_station(station, dossier=dossier)
        dossier.stations.append(station)
    return station


def remove_station(*, application: Application, actor: User, station_id: str, now: datetime) -> None:
    with _editing(application, actor, now) as dossier:
        if codes := [unit.code for unit in dossier.units if unit.station_id == station_id]:
            raise BadInput("station_has_units", _("The station still has units: %s.") % ", ".join(codes))
        dossier.stations.remove(find_station(dossier, station_id))


def save_unit(
    *, application: Application, actor: User, unit: DeclaredUnit, now: datetime, replacing: str | None = None
) -> DeclaredUnit:
    """Add a unit, or put it in place of the one whose code is `replacing`. That brings a retired one back."""
    with _editing(application, actor, now) as dossier:
        _require_reserve_role(dossier)
        former = find_unit(dossier, replacing) if replacing else None
        dossier.units = [other for other in dossier.units if other != former]
        registered = application.baseline.unit(former.code) if former else None
        unit = checks.clean_unit(unit, rest=dossier, registered=registered)
        checks.refuse(Holdings.of_others(application.provider_id).against_unit(unit))
        dossier.units.append(unit)
        if former:
            _recode_documents(dossier, former.code, unit.code)
    return unit


def remove_unit(*, application: Application, actor: User, code: str, now: datetime) -> None:
    """A unit that is in the Register is retired instead, since past auctions name it."""
    with _editing(application, actor, now) as dossier:
        unit = find_unit(dossier, code)
        dossier.units.remove(unit)
        if registered := application.baseline.unit(code):
            dossier.units.append(replace(registered, is_retired=True))
        _recode_documents(dossier, unit.code, None)


def attach_document(
    *,
    application: Application,
    actor: User,
    kind: str,
    file: File,
    now: datetime,
    units: Sequence[str] = (),
) -> Document:
    with _editing(application, actor, now) as dossier:
        codes = _units_covered(dossier, DocumentKind(kind), units)
        stored = store_upload(file, kind=DOCUMENT, actor=actor, now=now, company_id=application.provider_id)
        origin = origin_of(file, kind=kind, application=application)._asdict()
        document = Document(
            id=str(stored.pk), name=stored.name, sha256=stored.sha256, kind=kind, units=codes, **origin
        )
        dossier.documents.append(document)
    return document


def remove_document(*, application: Application, actor: User, document_id: str, now: datetime) -> None:
    """A version that was sent with the document keeps it."""
    with _editing(application, actor, now) as dossier:
        kept = [document for document in dossier.documents if document.id != document_id]
        if kept == dossier.documents:
            raise NoSuchPart
        dossier.documents = kept


def find_station(dossier: Dossier, station_id: str) -> DeclaredStation:
    if station := dossier.station(station_id):
        return station
    raise NoSuchPart


def find_unit(dossier: Dossier, code: str) -> DeclaredUnit:
    if unit := dossier.unit(code):
        return unit
    raise NoSuchPart


def _require_reserve_role(dossier: Dossier) -> None:
    if not dossier.is_for_reserve:
        message = _("Stations and units are declared only for the role “%s”. Choose it first.")
        raise OutOfOrder("not_reserve_provider", message % MarketRole.RESERVE_PROVIDER.label)


def _units_covered(dossier: Dossier, kind: DocumentKind, codes: Sequence[str]) -> list[str]:
    if kind not in UNIT_DOCUMENTS:
        return []
    units = [dossier.unit(code) for code in codes]
    if not (units and all(units)):
        message = _("Choose which of the declared units this document is for.")
        checks.refuse([Fault(code="unknown_unit", message=message, field="units", clause="2.2")])
    return sorted({unit.code for unit in units if unit})


def _recode_documents(dossier: Dossier, old: str, new: str | None) -> None:
    for document in dossier.documents:
        if old in document.units:
            document.units.remove(old)
            document.units.extend([new] if new else [])
