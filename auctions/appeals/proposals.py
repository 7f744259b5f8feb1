"""A correction of the results, from its preview to its publication.

A preview hands back its whole proposal, sealed. Publishing takes nothing else, so nothing can differ.
"""

from base64 import urlsafe_b64decode, urlsafe_b64encode
from datetime import datetime, timedelta
from typing import NamedTuple, Self

import orjson
from django.db import transaction
from django.utils.translation import gettext as _

from auctions.appeals import events
from auctions.appeals.rulings import (
    Changes,
    new_winners,
    next_forfeits,
    next_rulings,
    require_fit,
    require_uncommitted,
)
from auctions.awards.models import Result
from auctions.awards.selectors import outcome_of, published_results
from auctions.details.models import Auction
from auctions.offers.commitments import lock_offers_of
from auctions.offers.selectors import offers_are_public
from auctions.results.clashes import clashes
from auctions.results.reach import Unreached, unreached
from auctions.results.services import clear_again, correction_stands_since, publish_correction
from auctions.rules.difference import Difference, RulingChange, difference, ruling_changes
from auctions.rules.outcome import Rulings
from auctions.rules.outcome_json import rulings_from_json, rulings_to_json
from core.accounts.models import User
from core.audit.services import record
from core.keys import CannotUnseal, keyring
from core.rules import formats
from core.rules.refusals import BadInput, Fault, OutOfOrder, required_text


class Proposal(NamedTuple):
    version: int
    """Of the results that it starts from."""
    reason: str
    rulings: Rulings
    forfeits: dict[str, str]
    answer: str = ""

    def sealed(self, subject_id: object) -> str:
        """It opens only for the same appeal or auction."""
        document = self._asdict()
        document |= rulings_to_json(document.pop("rulings"))
        return urlsafe_b64encode(
            keyring().seal(orjson.dumps(document), context=f"proposal/1 {subject_id}")
        ).decode()

    @classmethod
    def opened(cls, sealed: str, subject_id: object) -> Self:
        try:
            read = orjson.loads(
                keyring().unseal(urlsafe_b64decode(sealed), context=f"proposal/1 {subject_id}")
            )
        except (CannotUnseal, ValueError):
            message = _(
                "This is not a proposal from a preview of this correction. Preview the correction first."
            )
            raise BadInput("not_previewed", message) from None
        return cls(
            read["version"], read["reason"], rulings_from_json(read), read.get("forfeits", {}), read["answer"]
        )


class Preview(NamedTuple):
    rulings: list[RulingChange]
    forfeits: dict[str, str]
    """The new ones."""
    difference: Difference
    """While offers are confidential, only the hourly totals that would be published."""
    unreached: Unreached | None
    clashes: list[Fault]
    proposal: str


def propose(auction: Auction, changes: Changes, *, reason: str, answer: str = "") -> Proposal:
    reason = required_text(reason, field="reason", message=_("Give the reason, which will be published."))
    latest = latest_result(auction)
    rulings = next_rulings(auction, outcome_of(latest).rulings, changes, reason=reason)
    return Proposal(latest.version, reason, rulings, next_forfeits(latest.forfeits, rulings, changes), answer)


def preview(
    auction: Auction, proposal: Proposal, *, subject_id: object, label: str, actor: User, now: datetime
) -> Preview:
    """Changes nothing. While offers are confidential it is logged, since totals and refusals hint at them."""
    latest, is_public = require_current(auction, proposal), offers_are_public(auction, now=now)
    before = outcome_of(latest)
    ruled = ruling_changes(before.rulings, proposal.rulings)
    if not is_public:
        with transaction.atomic():
            details = {"rulings": [f"{change.unit} {change.action}" for change in ruled]}
            record(events.PREVIEWED, subject=auction, actor=actor, now=now, reason=label, details=details)
    require_fit(auction, before.rulings, proposal.rulings, offers_are_public=is_public)
    after, since = clear_again(auction, proposal.rulings), correction_stands_since(auction, now=now)
    begun = unreached(auction, since)
    require_uncommitted(auction, new_winners(before, after, unreached=begun))
    return Preview(
        ruled,
        {unit: ground for unit, ground in proposal.forfeits.items() if unit not in latest.forfeits},
        difference(before, after, offers_are_public=is_public),
        begun,
        clashes(
            auction, after, since=since, as_of=now + timedelta.resolution, is_public=is_public, for_staff=True
        ),
        proposal.sealed(subject_id),
    )


def publish(auction: Auction, proposal: Proposal, *, actor: User, now: datetime) -> Result:
    """With the auction locked: a new version, with a new appeal period."""
    before, rulings = outcome_of(require_current(auction, proposal)), proposal.rulings
    begun = unreached(auction, correction_stands_since(auction, now=now))
    winners = new_winners(before, clear_again(auction, rulings), unreached=begun)
    # A unit may have offered another fuel elsewhere since the preview, and mustn't while we publish.
    lock_offers_of({change.unit for change in ruling_changes(before.rulings, rulings)} | winners.keys())
    require_fit(auction, before.rulings, rulings, offers_are_public=offers_are_public(auction, now=now))
    require_uncommitted(auction, winners)
    return publish_correction(
        auction=auction,
        rulings=rulings,
        forfeits=proposal.forfeits,
        reason=proposal.reason,
        actor=actor,
        now=now,
    )


def require_current(auction: Auction, proposal: Proposal) -> Result:
    latest = latest_result(auction)
    if latest.version != proposal.version:
        message = _("The results were corrected on %s, after your preview. Preview the correction again.")
        raise OutOfOrder("stale_preview", message % formats.moment(latest.cleared_at), clause="6.3")
    return latest


def latest_result(auction: Auction) -> Result:
    latest = published_results(auction).last()
    if latest is None:
        raise OutOfOrder("no_results", _("The results have not been published."), clause="5.4")
    return latest
