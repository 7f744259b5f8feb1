"""What an offer would come to if it were sent. Nothing is saved but the log of opening the one in force."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from auctions.awards.binding import latest_published_results
from auctions.awards.models import UnitDay
from auctions.offers.entry.desk import Desk, OwnOffer
from auctions.offers.review import Draft, review
from auctions.rules.offer_checks import Hour
from auctions.rules.offer_difference import Change, difference
from auctions.rules.price_warnings import price_warnings
from auctions.rules.steps import Step
from core.rules.refusals import Fault
from providers.register.models import Unit

USUAL_PRICE_DAYS = 31


@dataclass(frozen=True)
class Preview:
    unit: Unit
    fuel: str
    steps: list[Step]
    faults: list[Fault]
    warnings: list[Fault]
    in_force: OwnOffer | None

    @cached_property
    def changes(self) -> dict[Hour, Change]:
        return difference(self.in_force.steps if self.in_force else (), self.steps)

    @property
    def is_in_force(self) -> bool:
        return self.in_force is not None and self.in_force.fuel == self.fuel and not self.changes


def preview_offers(desk: Desk, drafts: Sequence[Draft]) -> list[Preview]:
    desk.require_drafts()
    desk.require_seats(draft.unit_code for draft in drafts)
    return [_preview(desk, draft) for draft in drafts]


def _preview(desk: Desk, draft: Draft) -> Preview:
    code = draft.unit_code
    admission, in_force = desk.seats[code].admission, desk.in_force(code)
    steps, faults, warnings = review(desk.auction, admission, draft)
    doubts = price_warnings(
        steps,
        unit=code,
        awarded=_awarded_prices(admission.unit),
        in_force=[step.price for step in in_force.steps] if in_force else [],
    )
    return Preview(admission.unit, draft.fuel, steps, faults, doubts + warnings, in_force)


def _awarded_prices(unit: Unit) -> list[int]:
    days = UnitDay.objects.filter(
        unit=unit, accepted_mw__gt=0, result__in=latest_published_results().values("pk")
    )
    recent = days.order_by("-date").values_list("awards", flat=True)[:USUAL_PRICE_DAYS]
    return [price for awards in recent for _hour, price, _accepted_mw in awards]
