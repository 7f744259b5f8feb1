"""Whether standing offers would be taken by the series' coming auctions, and telling their owners if not."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime
from typing import NamedTuple

from django.db import transaction
from django.utils.translation import gettext as _

from auctions.details.models import Auction, Status
from auctions.details.selectors import in_status
from auctions.offers.admission import admissions
from auctions.offers.models import OfferVersion
from auctions.offers.review import Draft, review
from auctions.offers.sealing import fuel_tag
from auctions.offers.selectors import standing_offers
from auctions.rules.bands import steps_for
from auctions.rules.offer_checks import offer_faults
from auctions.rules.offer_difference import folded
from auctions.rules.pattern import Rhythm
from auctions.series.models import Series
from auctions.series.occurrences import planned_auction
from auctions.series.selectors import coming_plans, live_series
from auctions.standing import events
from auctions.standing.models import Misfit, StandingVersion
from auctions.standing.sealing import Terms, unseal
from auctions.standing.selectors import in_force
from core.accounts.models import User
from core.accounts.roles import Permission
from core.accounts.selectors import members_with
from core.db.locks import lock
from core.deadlines.selectors import working_calendar
from core.keys import keyring
from core.notices.services import send_notices
from core.rules.refusals import Fault
from providers.register.models import Unit

# Causes that may pass before a gate opens. They are warned of, and any other refuses the offer.
PASSING = {
    "above_pmax_with_awards",
    "gas_contract_short",
    "no_coal_finding",
    "no_gas_contract",
    "other_edition",
    "other_fuel",
    "other_terms",
    "paused",
}


class Cause(NamedTuple):
    fault: Fault
    first_date: date | None
    """Of the auction that it concerns. None where it holds for the series, and so is no news each day."""


class OpenGate(NamedTuple):
    auction: Auction
    has_offer: bool
    faults: list[Fault]
    """Where the unit has no offer: why its standing one doesn't fit there."""


def hold_standing_offers(series: Series, *, shared: bool = False) -> None:
    """Owners share this lock, and the timers take it alone. It comes after an auction's."""
    lock(f"standing offers of {series.pk}", shared=shared)


def hold_own_standing_offer(series: Series, unit: Unit) -> None:
    hold_standing_offers(series, shared=True)
    lock(f"standing offer of {unit.code}")


def coming_auctions(series: Series, *, now: datetime) -> list[Auction]:
    """Those whose gates are still to open, for a week or a period ahead. Only announced ones are saved rows.

    A draft is staff's secret, so the public pattern stands in for it.
    """
    calendar, auctions = working_calendar(), []
    drafted = series.occurrences.filter(auction__cancelled_at=None, auction__gate_opens_at__gt=now)
    for occurrence in drafted.select_related("auction"):
        if occurrence.auction and occurrence.auction.published_at:
            auctions.append(occurrence.auction)
        elif (plan := series.pattern.plan(occurrence.first_date, calendar)).need:
            auctions.append(planned_auction(series, plan, now=now))
    plans = coming_plans(series, now=now, count=7 if series.rhythm == Rhythm.DAY else 1)
    return auctions + [planned_auction(series, plan, now=now) for plan in plans]


def other_terms(series: Series, auction: Auction) -> list[Fault]:
    """An officer may change one auction, but a standing offer binds only on the series' own terms."""
    is_alike = (auction.edition_code, auction.cross_section_id) == (
        series.edition_code,
        series.cross_section_id,
    )
    if is_alike and not auction.is_on_paper:
        return []
    message = _("Auction %s departs from the series in its edition, its cross-section or how it is held.")
    return [Fault(code="other_terms", message=message % auction.number)]


def misfits(
    series: Series, offers: Mapping[Unit, Terms], auctions: Sequence[Auction], *, now: datetime
) -> dict[Unit, list[Fault]]:
    """Why each offer would be rejected in any of these auctions, in a few lines. They may quote the offer."""
    return {unit: in_lines(found) for unit, found in causes(series, offers, auctions, now=now).items()}


def in_lines(found: Iterable[Cause]) -> list[Fault]:
    return [Fault(code=line.first.code, message=line.text) for line in folded([each.fault for each in found])]


def causes(
    series: Series, offers: Mapping[Unit, Terms], auctions: Sequence[Auction], *, now: datetime
) -> dict[Unit, list[Cause]]:
    calendar = working_calendar()
    lasting: set[tuple[Unit, str]] = set()
    found: dict[Unit, list[Cause]] = {unit: [] for unit in offers}
    idle = set(offers)
    for auction in auctions:
        admitted = admissions(auction, at=now, unit_ids=[unit.pk for unit in offers])
        # Other auctions' offers and awards take queries for each unit, so a far auction looks only if it must.
        is_reviewed = auction.published_at or auction is auctions[0] or _shares_days(auction)
        for unit, terms in offers.items():
            if not (steps := steps_for(terms.bands, auction.need, calendar)):
                continue
            idle.discard(unit)
            admission = admitted[unit.code]
            if is_reviewed:
                faults = review(auction, admission, Draft(unit.code, terms.fuel, steps)).faults
            else:
                faults = [*admission.obstacles, *offer_faults(terms.fuel, steps, admission.limits)]
            faults += other_terms(series, auction)
            if not auction.published_at:
                faults = [each for each in faults if each.code != "no_coal_finding"]
                lasting |= {(unit, each.code) for each in faults if each.code not in PASSING}
            found[unit] += [Cause(each, auction.period[0]) for each in faults]
    for unit in idle if auctions else ():
        message = _("The series' coming auctions buy none of these hours.")
        found[unit].append(Cause(Fault(code="no_steps", message=message, unit=unit.code), None))
    return {
        unit: [Cause(fault, None if (unit, fault.code) in lasting else day) for fault, day in found[unit]]
        for unit in offers
    }


def _shares_days(planned: Auction) -> bool:
    first_date, last_date = planned.period
    announced = Auction.objects.filter(published_at__isnull=False, cancelled_at=None)
    return announced.filter(first_date__lte=last_date, last_date__gte=first_date).exists()


def open_gates(series: Series, unit: Unit, terms: Terms | None, *, now: datetime) -> list[OpenGate]:
    auctions = Auction.objects.filter(in_status(Status.OPEN, now=now), occurrence__series=series)
    offered = set(standing_offers().filter(auction__in=auctions, unit=unit).values_list("auction", flat=True))
    gates = []
    for auction in auctions.order_by("first_date"):
        has_offer = auction.pk in offered
        faults = misfits(series, {unit: terms}, [auction], now=now)[unit] if terms and not has_offer else []
        gates.append(OpenGate(auction, has_offer, [each for each in faults if each.code != "no_steps"]))
    return gates


def recheck(series: Series, *, now: datetime) -> None:
    """Tell the owner of each cause once. Nobody else learns anything, not even a count."""
    hold_standing_offers(series)
    _tell_of_new_causes(series, list(in_force(series).prefetch_related("misfits")), now=now)


def recheck_after(offer: OfferVersion, *, now: datetime) -> None:
    """In each series where its unit has a standing offer. A unit that never had one costs one query."""
    series_ids = set(StandingVersion.objects.filter(unit=offer.unit_id).values_list("series", flat=True))
    for series in live_series(now=now).filter(pk__in=series_ids) if series_ids else ():
        with transaction.atomic():
            hold_own_standing_offer(series, offer.unit)
            own = in_force(series).filter(unit=offer.unit_id).prefetch_related("misfits")
            _tell_of_new_causes(series, [each for each in own if _bears_on(offer, each, series)], now=now)


def _bears_on(offer: OfferVersion, version: StandingVersion, series: Series) -> bool:
    """Until it wins, an offer stands in another's way only by its fuel or its edition."""
    if version.misfits.all():
        return True
    is_same_fuel = offer.fuel_tag == fuel_tag(offer.pk, unseal(version).fuel)
    is_alike = is_same_fuel and offer.auction.edition_code == series.edition_code
    return offer.kind == OfferVersion.Kind.OFFER and not is_alike


def _tell_of_new_causes(series: Series, versions: Sequence[StandingVersion], *, now: datetime) -> None:
    if not versions:
        return
    auctions = coming_auctions(series, now=now)
    found = causes(series, {version.unit: unseal(version) for version in versions}, auctions, now=now)
    for version in versions:
        if note_causes(version, found[version.unit]):
            send_notices(events.UNFIT.code, to=traders_of(version), subject=version, now=now)


def note_causes(version: StandingVersion, found: Iterable[Cause]) -> bool:
    """Keep these as the causes that the owner knows of. True if any is new."""
    names = {f"{version.pk} {fault.code} {first_date or ''}".strip() for fault, first_date in found}
    tags = {keyring().mac("standing misfit", name.encode()) for name in names}
    known = {misfit.cause_tag for misfit in version.misfits.all()}
    if tags != known:
        Misfit.objects.filter(version=version).delete()
        Misfit.objects.bulk_create(Misfit(version=version, cause_tag=tag) for tag in tags)
    return bool(tags - known)


def traders_of(version: StandingVersion) -> Iterable[User]:
    return members_with(Permission.TRADE, company_ids=[version.unit.provider_id])
