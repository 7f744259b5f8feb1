from collections.abc import Iterable
from datetime import date, datetime
from typing import Any

from django.core.files import File
from django.db import transaction
from django.db.models import ProtectedError
from django.utils.translation import gettext as _

from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.accounts.selectors import members_with, staff_with
from core.audit.services import record
from core.db.locks import lock, locked
from core.files.kinds import DOCUMENT
from core.files.services import store_upload
from core.rules import formats
from core.rules.editions import DEFAULT_EDITION
from core.rules.refusals import Fault, Forbidden, OutOfOrder, required_text
from providers.admission import events
from providers.admission.models import CrossSection, GasContract, Pause
from providers.admission.selectors import may_edit_cross_sections
from providers.register.entry import check_reserve_role, require_standing
from providers.register.models import UNDER_CONTRACT, Provider, Unit
from providers.rules.checks import refuse

MAX_GAS_M3 = 10**12
_PAUSE_CLAUSE = DEFAULT_EDITION.clauses.pause


@transaction.atomic
def save_cross_section(
    *, actor: User, name: str, units: Iterable[Unit], now: datetime, cross_section: CrossSection | None = None
) -> CrossSection:
    """Auctions already announced keep the list that they copied."""
    require_cross_section_editor(actor)
    name, units = required_text(name, field="name", message=_("Name the cross-section.")), set(units)
    lock("cross-sections")
    cross_section = cross_section or CrossSection()
    others = CrossSection.objects.exclude(pk=cross_section.pk).values_list("name", flat=True)
    if name.casefold() in map(str.casefold, others):
        refuse([Fault(code="taken", message=_("Another cross-section has this name."), field="name")])
    if not units:
        message, clause = _("Choose the units able to relieve it."), DEFAULT_EDITION.clauses.cross_section
        refuse([Fault(code="required", message=message, field="units", clause=clause)])
    cross_section.name = name
    cross_section.save()
    cross_section.units.set(units)
    details = {"units": sorted(unit.code for unit in units)}
    record(events.CROSS_SECTION_SAVED, subject=cross_section, actor=actor, now=now, details=details)
    return cross_section


@transaction.atomic
def delete_cross_section(*, cross_section: CrossSection, actor: User, now: datetime) -> None:
    require_cross_section_editor(actor)
    record(events.CROSS_SECTION_DELETED, subject=cross_section, actor=actor, now=now)
    try:
        cross_section.delete()
    except ProtectedError as error:
        raise OutOfOrder("in_use", _("An auction names this cross-section, so it stays.")) from error


def require_cross_section_editor(actor: User) -> None:
    if not may_edit_cross_sections(actor):
        raise Forbidden("forbidden", _("Only a registrar or an auction officer can edit cross-sections."))


@transaction.atomic
def start_pause(*, provider: Provider, actor: User, now: datetime, reason: str = "") -> Pause:
    require(actor, Permission.TRADE, company_id=provider.pk)
    require_standing(provider, UNDER_CONTRACT, clause=_PAUSE_CLAUSE)
    check_reserve_role(provider)
    if running := provider.pauses.filter(ended_at=None).first():
        message = _("A pause has been running since %s.") % formats.moment(running.started_at)
        raise OutOfOrder("already_paused", message, clause=_PAUSE_CLAUSE)
    pause = provider.pauses.create(reason=reason.strip(), started_at=now)
    readers = _told_of_pause(provider)
    record(events.PAUSE_STARTED, subject=provider, actor=actor, now=now, reason=pause.reason, notify=readers)
    return pause


@transaction.atomic
def end_pause(*, provider: Provider, actor: User, now: datetime) -> Pause:
    require(actor, Permission.TRADE, company_id=provider.pk)
    pause = locked(provider).pauses.filter(ended_at=None).first()
    if pause is None:
        message = _("No pause is running at %s.") % formats.moment(now)
        raise OutOfOrder("not_paused", message, clause=_PAUSE_CLAUSE)
    pause.ended_at = now
    pause.save()
    record(events.PAUSE_ENDED, subject=provider, actor=actor, now=now, notify=_told_of_pause(provider))
    return pause


@transaction.atomic
def add_gas_contract(
    *,
    unit: Unit,
    actor: User,
    number: str,
    first_date: date,
    last_date: date,
    volume_m3: int,
    now: datetime,
    document: File | None = None,
) -> GasContract:
    require(actor, Permission.TRADE, company_id=unit.provider_id)
    require_standing(unit.provider, UNDER_CONTRACT, clause="2.4")
    contract = GasContract(
        unit=unit,
        number=required_text(number, field="number", message=_("Give the contract's number.")),
        first_date=first_date,
        last_date=last_date,
        volume_m3=volume_m3,
        created_at=now,
    )
    refuse(_gas_faults(contract))
    if document:
        contract.document = store_upload(
            document, kind=DOCUMENT, actor=actor, now=now, company_id=unit.provider_id
        )
    contract.save()
    record(events.GAS_CONTRACT_ADDED, subject=contract, actor=actor, now=now, details=_terms_of(contract))
    return contract


@transaction.atomic
def remove_gas_contract(*, contract: GasContract, actor: User, now: datetime) -> None:
    require(actor, Permission.TRADE, company_id=contract.unit.provider_id)
    if GasContract.objects.filter(pk=contract.pk, removed_at=None).update(removed_at=now):
        details = _terms_of(contract)
        record(events.GAS_CONTRACT_REMOVED, subject=contract, actor=actor, now=now, details=details)


def _told_of_pause(provider: Provider) -> list[User]:
    return [*staff_with(Permission.RUN_AUCTIONS), *members_with(Permission.TRADE, company_ids=[provider.pk])]


def _gas_faults(contract: GasContract) -> Iterable[Fault]:
    if contract.last_date < contract.first_date:
        yield Fault(code="ends_first", message=_("The contract ends before it starts."), field="last_date")
    if not 1 <= contract.volume_m3 <= MAX_GAS_M3:
        message = _("The volume is from 1 to %s m³.") % formats.number(MAX_GAS_M3)
        yield Fault(code="out_of_range", message=message, field="volume_m3")
    overlapping = contract.unit.gas_contracts.filter(
        first_date__lte=contract.last_date, last_date__gte=contract.first_date, removed_at=None
    )
    if overlapping.filter(number=contract.number).exists():
        message = _(
            "The unit already has this contract for some of these days, and its gas would count twice."
        )
        yield Fault(code="repeated", message=message, field="number")


def _terms_of(contract: GasContract) -> dict[str, Any]:
    return {
        "first_date": contract.first_date.isoformat(),
        "last_date": contract.last_date.isoformat(),
        "volume_m3": contract.volume_m3,
    }
