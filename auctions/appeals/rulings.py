"""From what an officer asks for to the rulings of the next clearing, and what forbids them."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from django.utils.translation import gettext as _

from auctions.details.models import Auction
from auctions.offers.admission import admissions
from auctions.offers.commitments import Commitments
from auctions.offers.opening import open_offers
from auctions.results.reach import Unreached
from auctions.rules.offer_checks import offer_faults, tidy
from auctions.rules.outcome import Correction, Outcome, Rulings
from auctions.rules.steps import Step
from core.rules.refusals import BadInput, Fault
from providers.register.models import Unit

# These rest on the Register, whose mistake may be the very ground of the appeal.
_MAY_BE_OVERRULED = {"above_pmax", "above_pmin", "gas_contract_short"}


class Mend(NamedTuple):
    fuel: str
    """Empty to keep the offer's."""
    steps: Sequence[Step]


@dataclass(frozen=True, kw_only=True)
class Changes:
    """By unit code. A mended offer counts, even if it was excluded."""

    exclude: Sequence[str] = ()
    reinstate: Sequence[str] = ()
    mend: Mapping[str, Mend] = field(default_factory=dict)
    forfeit: Sequence[str] = ()
    """Excluded offers that also lose the hours that earlier versions gave them."""
    forfeit_ground: str = ""


def next_rulings(auction: Auction, current: Rulings, changes: Changes, *, reason: str) -> Rulings:
    """Rulings add up: whatever the changes don't name stays as it was ruled."""
    contents = _contents(auction, current)
    _refuse(list(_misplaced(auction, current, changes, contents)))
    lifted = {*changes.reinstate, *changes.mend}
    kept = {unit: why for unit, why in current.exclusions.items() if unit not in lifted}
    mended = {
        unit: Correction(reason, fuel or contents[unit].fuel, tidy(steps))
        for unit, (fuel, steps) in changes.mend.items()
    }
    return Rulings(kept | dict.fromkeys(changes.exclude, reason), {**current.corrections, **mended})


def next_forfeits(current: Mapping[str, str], rulings: Rulings, changes: Changes) -> dict[str, str]:
    """A forfeit lasts as long as its exclusion."""
    faults = []
    for unit in changes.forfeit:
        if unit not in rulings.exclusions:
            message = _("Only an excluded offer can lose the hours that have passed.")
            faults.append(Fault(code="not_excluded", message=message, field="forfeit", unit=unit))
        elif unit in current:
            message = _("The offer has lost those hours already.")
            faults.append(Fault(code="already_forfeited", message=message, field="forfeit", unit=unit))
    ground = changes.forfeit_ground.strip()
    if changes.forfeit and not ground:
        message = _("Give the ground for taking away hours that have passed.")
        faults.append(Fault(code="required", message=message, field="forfeit_ground"))
    _refuse(faults)
    kept = {unit: why for unit, why in current.items() if unit in rulings.exclusions}
    return kept | dict.fromkeys(changes.forfeit, ground)


def require_fit(auction: Auction, current: Rulings, rulings: Rulings, *, offers_are_public: bool) -> None:
    """Every offer that comes back or is mended must be one that can be cleared, delivered and paid."""
    mended = {unit for unit, mend in rulings.corrections.items() if current.corrections.get(unit) != mend}
    returning = mended | (current.exclusions.keys() - rulings.exclusions.keys())
    if not returning:
        return
    contents, admitted = (
        _contents(auction, rulings),
        admissions(auction, at=auction.gate[1], heed_pauses=False),
    )
    faults = []
    for unit in sorted(returning):
        (fuel, steps), admission = contents[unit], admitted[unit]
        own = offer_faults(fuel, steps, admission.limits)
        if unit not in mended:
            own = [fault for fault in own if fault.code not in _MAY_BE_OVERRULED]
            if not steps:
                message = _("No content was entered for this offer, so mend it instead.")
                own = [replace(own[-1], message=message)]
            elif own and not offers_are_public:
                message = _("The offer doesn't fit the auction's hours or limits, so it can't be reinstated.")
                own = [
                    Fault(code="unfit", message=message, clause=auction.edition.clauses.rejection, unit=unit)
                ]
        own += Commitments(auction, admission.unit).faults(fuel)
        faults += [replace(fault, field="mend" if unit in mended else "reinstate") for fault in own]
    _refuse(faults)


def new_winners(before: Outcome, after: Outcome, *, unreached: Unreached | None) -> dict[str, str]:
    """The units that had won nothing in the hours still to come and now would, each with its fuel."""

    def winners(outcome: Outcome) -> dict[str, str]:
        is_won = (outcome.accepted_mw > 0) & (outcome.slot >= (unreached.hours if unreached else 0))
        places = set(outcome.offer[is_won].tolist())
        return {outcome.bidders[place].unit: outcome.bidders[place].fuel for place in places}

    earlier = winners(before)
    return {unit: fuel for unit, fuel in winners(after).items() if unit not in earlier}


def require_uncommitted(auction: Auction, fuels: Mapping[str, str]) -> None:
    """A unit that lost was free to offer another fuel, or under another edition, and may have done so."""
    advice = _("The correction would give it awards here, so exclude its offer too.")
    _refuse(
        [
            replace(fault, message=f"{fault.message} {advice}", field="exclude")
            for unit in Unit.objects.filter(code__in=fuels)
            for fault in Commitments(auction, unit).faults(fuels[unit.code])
        ]
    )


def _contents(auction: Auction, rulings: Rulings) -> dict[str, Mend]:
    opened = {bidder.unit: Mend(bidder.fuel, steps) for bidder, steps in open_offers(auction)}
    return opened | {unit: Mend(mend.fuel, mend.steps) for unit, mend in rulings.corrections.items()}


def _misplaced(
    auction: Auction, current: Rulings, changes: Changes, contents: Mapping[str, Mend]
) -> Iterator[Fault]:
    named = [(name, unit) for name in ("exclude", "reinstate", "mend") for unit in getattr(changes, name)]
    if not (named or changes.forfeit):
        yield Fault(
            code="no_change", message=_("Exclude, reinstate or mend at least one offer."), field="exclude"
        )
    times_named = Counter(unit for _name, unit in named)
    for name, unit in named:
        if unit not in contents:
            code, message = "no_offer", _("The unit had no offer when the gate closed.")
        elif times_named.pop(unit, 1) > 1:
            code, message = "named_twice", _("Choose only one thing to do with this offer.")
        elif name == "exclude" and unit in current.exclusions:
            code, message = "already_excluded", _("The offer is excluded already.")
        elif name == "reinstate" and unit not in current.exclusions:
            code, message = "not_excluded", _("The offer is not excluded.")
        elif name == "mend" and not auction.is_on_paper:
            code, message = (
                "not_on_paper",
                _("Only a paper offer can be mended: an online one is the provider's own text."),
            )
        else:
            continue
        yield Fault(code=code, message=message, field=name, unit=unit)


def _refuse(faults: list[Fault]) -> None:
    if faults:
        raise BadInput("invalid_correction", _("The results can't be corrected in this way."), faults=faults)
