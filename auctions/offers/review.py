"""Everything that is wrong or doubtful in an offer, found without saving anything."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from auctions.details.models import Auction
from auctions.offers.admission import Admission
from auctions.offers.commitments import Commitments
from auctions.rules.offer_checks import offer_faults, tidy
from auctions.rules.steps import Step
from core.rules.refusals import Fault


class Draft(NamedTuple):
    unit_code: str
    fuel: str
    steps: Sequence[Step]
    unread: Sequence[Fault] = ()
    """Values that couldn't be read, to be listed with the other faults under the unit and the clause."""


class Review(NamedTuple):
    steps: list[Step]
    """Tidy."""
    faults: list[Fault]
    warnings: list[Fault]


def review(auction: Auction, admission: Admission, draft: Draft) -> Review:
    steps, limits = tidy(draft.steps), admission.limits
    commitments = Commitments(auction, admission.unit)
    # An offer whose only steps are unreadable isn't also empty.
    broken = [
        f for f in offer_faults(draft.fuel, steps, limits) if not (draft.unread and f.code == "no_steps")
    ]
    clashes = commitments.faults(draft.fuel) if draft.fuel in limits.fuels else []
    clause = auction.edition.clauses.offer_limits
    unread = [replace(fault, unit=draft.unit_code, clause=clause) for fault in draft.unread]
    oversold = commitments.oversold(steps, limits)
    return Review(steps, [*admission.obstacles, *unread, *broken, *oversold, *clashes], commitments.warnings)
