"""Setting, reading and ending a standing offer. What an open gate already has is changed in its auction."""

from datetime import datetime
from typing import NamedTuple

from django.db import transaction
from django.utils.translation import gettext as _

from auctions.offers.services import Clock, own_units, require_declared
from auctions.rules.bands import band_faults
from auctions.series.models import Series
from auctions.standing import events
from auctions.standing.fit import (
    PASSING,
    Cause,
    causes,
    coming_auctions,
    hold_own_standing_offer,
    in_lines,
    misfits,
    note_causes,
    traders_of,
)
from auctions.standing.models import StandingVersion
from auctions.standing.sealing import Terms, seal, unseal
from auctions.standing.selectors import last_version
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.services import record
from core.rules.refusals import BadInput, Fault, OutOfOrder
from providers.register.models import Unit
from providers.register.selectors import declarations_at


class OwnStandingOffer(NamedTuple):
    version: StandingVersion
    terms: Terms
    faults: list[Fault]
    """Why it wouldn't be sent, as things are."""


@transaction.atomic
def set_standing_offer(
    *, series: Series, unit_code: str, terms: Terms, actor: User, clock: Clock
) -> OwnStandingOffer:
    """For every gate that opens from now on. Setting the version in force again changes nothing."""
    unit, now = _begin(series, unit_code, actor, clock)
    found = _passing_causes(series, unit, terms, now=now)
    faults = in_lines(found)
    last = last_version(series, unit)
    version = _next_version(series, unit, last, actor=actor, now=now)
    seal(version, terms)
    if last and last.content_tag == version.content_tag:
        return OwnStandingOffer(last, terms, faults)
    version.save()
    record(events.SET, subject=version, actor=actor, now=now, notify=traders_of(version))
    note_causes(version, found)
    return OwnStandingOffer(version, terms, faults)


def check_standing_offer(*, series: Series, unit: Unit, terms: Terms, now: datetime) -> list[Fault]:
    """Refuses what can't be set, and gives the warnings. Nothing is saved."""
    return in_lines(_passing_causes(series, unit, terms, now=now))


def _passing_causes(series: Series, unit: Unit, terms: Terms, *, now: datetime) -> list[Cause]:
    require_declared([unit.code], [unit.code] if declarations_at(now, unit_ids=[unit.pk]) else [])
    if not (auctions := coming_auctions(series, now=now)):
        raise OutOfOrder("series_ended", _("The series has no gate left to open."))
    faults = band_faults(terms.bands)
    found = [] if faults else causes(series, {unit: terms}, auctions, now=now)[unit]
    faults = faults or in_lines(found)
    if any(fault.code not in PASSING for fault in faults):
        message = _("The offer is rejected. Whatever was in force before stays in force.")
        raise BadInput("offer_rejected", message, clause=auctions[0].edition.clauses.rejection, faults=faults)
    return found


@transaction.atomic
def end_standing_offer(*, series: Series, unit_code: str, actor: User, clock: Clock) -> None:
    """Ending it twice changes nothing."""
    unit, now = _begin(series, unit_code, actor, clock)
    if (last := last_version(series, unit)) is None:
        raise OutOfOrder("no_offer", _("%s has no standing offer in this series.") % unit)
    if last.content_tag:
        version = _next_version(series, unit, last, actor=actor, now=now)
        version.save()
        record(events.ENDED, subject=version, actor=actor, now=now, notify=traders_of(version))


def read_standing_offer(
    *, series: Series, unit_code: str, actor: User, now: datetime
) -> OwnStandingOffer | None:
    """The one way in which a person reads one. It is logged."""
    require(actor, Permission.SEE_COMPANY)
    [unit] = own_units(actor, [unit_code])
    version = last_version(series, unit)
    if version is None or not version.content_tag:
        return None
    with transaction.atomic():
        record(events.READ_BY_OWNER, subject=version, actor=actor, now=now)
    terms = unseal(version)
    return OwnStandingOffer(
        version, terms, misfits(series, {unit: terms}, coming_auctions(series, now=now), now=now)[unit]
    )


def _begin(series: Series, unit_code: str, actor: User, clock: Clock) -> tuple[Unit, datetime]:
    """The clock is read under the lock, so a version that is dated before a gate opens is there when it does."""
    require(actor, Permission.TRADE)
    [unit] = own_units(actor, [unit_code])
    hold_own_standing_offer(series, unit)
    return unit, clock()


def _next_version(
    series: Series, unit: Unit, last: StandingVersion | None, *, actor: User, now: datetime
) -> StandingVersion:
    serial, set_at = (last.serial + 1, max(now, last.set_at)) if last else (1, now)
    return StandingVersion(series=series, unit=unit, serial=serial, set_at=set_at, author=actor)
