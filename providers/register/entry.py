"""Between a dossier and the Register's rows. Call the writes with the provider locked."""

from collections.abc import Collection, Iterable
from dataclasses import asdict, fields
from datetime import datetime, timedelta
from typing import Any

from django.db.models import Max, QuerySet
from django.utils.translation import gettext as _

from core.accounts.models import User
from core.accounts.roles import Permission
from core.accounts.selectors import members_with
from core.audit.event import Event
from core.audit.services import record
from core.db.locks import locked
from core.rules import formats
from core.rules.refusals import OutOfOrder
from core.rules.systems import in_order
from providers.register.models import Declaration, Provider, Standing, Unit
from providers.register.selectors import current_declarations
from providers.rules.dossier import CompanyDetails, DeclaredStation, DeclaredUnit, Dossier, Signer

REGISTER_LOCK = "register"
"""Approvals take turns, so that two can't give one code or contract number to two companies."""

_IDENTITY = ("code", "name", "eic", "is_block")
_FIGURES = (
    "pmax_mw",
    "pmin_mw",
    "design_fuel",
    "plant_type",
    "has_mixed_fuels",
    "gas_m3_per_mwh",
    "coal_kg_per_mwh",
    "is_retired",
)


def registered_dossier(provider: Provider) -> Dossier:
    if not provider.registered_at:
        return Dossier()
    stations = [DeclaredStation(id=str(each.pk), name=each.name) for each in provider.stations.all()]
    units = [
        DeclaredUnit(
            station_id=str(each.unit.station_id), **_pick(each.unit, _IDENTITY), **_pick(each, _FIGURES)
        )
        for each in current_declarations().filter(unit__provider=provider)
    ]
    return Dossier(
        company=CompanyDetails(**_pick(provider, [field.name for field in fields(CompanyDetails)])),
        signer=Signer(
            name=provider.signer_name, position=provider.signer_position, authority=provider.signer_authority
        ),
        roles=list(provider.roles),
        stations=sorted(stations, key=lambda station: station.name),
        units=sorted(units, key=lambda unit: unit.code),
    )


def write_dossier(provider: Provider, dossier: Dossier, *, now: datetime) -> None:
    """A unit gets a new declaration only if its figures differ from those in force."""
    before = registered_dossier(provider)
    for name, value in asdict(dossier.company).items():
        setattr(provider, name, value)
    provider.signer_name, provider.signer_position = dossier.signer.name, dossier.signer.position
    provider.signer_authority = dossier.signer.authority
    held = [*provider.former_roles, *(provider.roles if provider.registered_at else [])]
    provider.roles, provider.former_roles = dossier.roles, in_order(set(held) - set(dossier.roles))
    provider.save()
    for station in dossier.stations:
        provider.stations.update_or_create(pk=station.id, defaults={"name": station.name})
    effective_at = _after(Declaration.objects.filter(unit__provider=provider), now)
    for declared in dossier.units:
        identity = {"station_id": declared.station_id, **_pick(declared, _IDENTITY)}
        unit, _created = Unit.objects.update_or_create(
            provider=provider, code=declared.code, defaults=identity
        )
        former = before.unit(declared.code)
        if former and former.eic not in ("", declared.eic):
            unit.former_eics.create(eic=former.eic, ended_at=effective_at)
        if former is None or _pick(former, _FIGURES) != _pick(declared, _FIGURES):
            unit.declarations.create(effective_at=effective_at, **_pick(declared, _FIGURES))


def require_standing(provider: Provider, standings: Collection[Standing], *, clause: str) -> None:
    """Locks the provider."""
    check_standing(locked(provider), standings, clause=clause)


def check_standing(provider: Provider, standings: Collection[Standing], *, clause: str) -> None:
    if provider.standing in standings:
        return
    last = provider.standing_changes.order_by("effective_at").last()
    if last is None:
        raise OutOfOrder("not_registered", _("%s isn't in the Register yet.") % provider.name, clause=clause)
    message = _(
        "This step doesn't fit the standing of %(name)s, which is “%(standing)s” since %(since)s."
    ) % {
        "name": provider.name,
        "standing": Standing(provider.standing).label,
        "since": formats.moment(last.effective_at),
    }
    raise OutOfOrder("wrong_standing", message, clause=clause)


def check_reserve_role(provider: Provider) -> None:
    if not provider.is_reserve_provider:
        message = _("This is only for a provider of replacement reserve, and %s isn't one.") % provider.name
        raise OutOfOrder("not_reserve_provider", message)


def set_standing(
    provider: Provider,
    standing: Standing,
    *,
    event: Event,
    actor: User,
    now: datetime,
    reason: str = "",
) -> None:
    provider.standing = standing
    provider.save()
    effective_at = _after(provider.standing_changes.all(), now)
    provider.standing_changes.create(standing=standing, reason=reason, effective_at=effective_at)
    readers = members_with(Permission.SEE_COMPANY, company_ids=[provider.pk])
    record(event, subject=provider, actor=actor, now=now, reason=reason, notify=readers)


def _after(history: QuerySet[Any], now: datetime) -> datetime:
    """`now` was read before the lock was won, so it may precede the last entry, which this one must follow."""
    last = history.aggregate(last=Max("effective_at"))["last"]
    return max(now, last + timedelta(microseconds=1)) if last else now


def _pick(source: object, names: Iterable[str]) -> dict[str, Any]:
    return {name: getattr(source, name) for name in names}
