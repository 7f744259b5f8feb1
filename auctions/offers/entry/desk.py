"""What a company has before it in one auction: its units, their offers and their receipts."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from typing import Any, NamedTuple
from uuid import UUID

from django.db.models import Exists, OuterRef, QuerySet
from django.utils import timezone

from auctions.details.models import Auction, Status
from auctions.details.selectors import find_auction
from auctions.offers.admission import Admission, admissions
from auctions.offers.models import OfferVersion
from auctions.offers.selectors import ARRIVAL, standing_offers
from auctions.offers.services import (
    own_units,
    read_own_offer,
    require_declared,
    require_online,
    require_open_gate,
)
from auctions.rules.outcome_json import written_steps
from auctions.rules.steps import Step
from core.accounts.models import User
from providers.register.models import Unit


class OwnOffer(NamedTuple):
    version: OfferVersion
    fuel: str
    steps: list[Step]


class Seat(NamedTuple):
    """One of the company's units in the auction."""

    admission: Admission
    in_force: OfferVersion | None

    @property
    def serial(self) -> int:
        return self.in_force.serial if self.in_force else 0

    @property
    def only_fuel(self) -> str:
        """Empty if the unit has a choice."""
        fuels = self.admission.limits.fuels
        return fuels[0].value if len(fuels) == 1 else ""


@dataclass
class Desk:
    auction: Auction
    actor: User
    now: datetime

    def __post_init__(self) -> None:
        units = Unit.objects.filter(provider=self.actor.company_id).values_list("pk", flat=True)
        in_force = {version.unit_id: version for version in self._standing().filter(auction=self.auction)}
        # An auction keeps the declarations that were in force when its gate closed.
        admitted = admissions(self.auction, at=min(self.now, self.auction.gate[1]), unit_ids=units)
        self.seats = {code: Seat(one, in_force.get(one.unit.pk)) for code, one in admitted.items()}
        self._opened: dict[OfferVersion, OwnOffer] = {}

    @property
    def admitted(self) -> list[str]:
        return [code for code, seat in self.seats.items() if not seat.admission.obstacles]

    @property
    def takes_drafts(self) -> bool:
        """An offer can be prepared and previewed before the gate opens."""
        return not self.auction.is_on_paper and self.auction.status(self.now) in (
            Status.ANNOUNCED,
            Status.OPEN,
        )

    def require_drafts(self) -> None:
        require_online(self.auction)
        if not self.takes_drafts:
            require_open_gate(self.auction, now=self.now)

    def require_seats(self, codes: Iterable[str]) -> None:
        if unseated := [code for code in codes if code not in self.seats]:
            own_units(self.actor, unseated)
            require_declared(unseated, self.seats)

    def open(self, version: OfferVersion) -> OwnOffer:
        """Logged, once for a request."""
        if version not in self._opened:
            content = read_own_offer(version=version, actor=self.actor, now=self.now)
            self._opened[version] = OwnOffer(version, content["fuel"], written_steps(content["steps"]))
        return self._opened[version]

    def in_force(self, code: str) -> OwnOffer | None:
        version = self.seats[code].in_force
        return self.open(version) if version else None

    def usual_fuel(self, code: str) -> str:
        """The unit's only fuel, or else that of its version in force. Empty if someone has to choose."""
        if fuel := self.seats[code].only_fuel:
            return fuel
        offer = self.in_force(code)
        return offer.fuel if offer else ""

    def receipts(self) -> QuerySet[OfferVersion]:
        """Latest first."""
        versions = self.auction.offer_versions.filter(unit__provider=self.actor.company_id)
        return versions.defer("sealed").select_related("unit", "author").order_by(*ARRIVAL).reverse()

    def offers_to_copy(self) -> QuerySet[OfferVersion]:
        """Latest first. A replaced or withdrawn version is never opened, so it can't be copied."""
        return self._standing().filter(sealed__isnull=False).select_related("auction").reverse()

    def latest_to_copy(self, count: int) -> QuerySet[OfferVersion]:
        """Found from the latest auctions, so that years of offers aren't sorted."""
        own = self.offers_to_copy()
        auctions = Auction.objects.filter(Exists(own.filter(auction=OuterRef("pk"))))
        latest = auctions.order_by("-gate_closes_at").values_list("pk", flat=True)[:count]
        return own.filter(auction__in=list(latest))[:count]

    def _standing(self) -> QuerySet[OfferVersion]:
        own = standing_offers().filter(unit__provider=self.actor.company_id)
        return own.defer("sealed").select_related("unit")


def desk_for(request: Any, auction_id: UUID) -> Desk:
    return Desk(find_auction(request.user, auction_id), request.user, timezone.now())
