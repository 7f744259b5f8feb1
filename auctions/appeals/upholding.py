"""Upholding an appeal: preview a correction of the results, then confirm exactly that one.

A preview hands back its whole proposal, sealed. Confirming takes nothing else, so nothing can differ.
"""

from base64 import urlsafe_b64decode, urlsafe_b64encode
from datetime import datetime
from typing import NamedTuple

import orjson
from django.db import transaction
from django.utils.translation import gettext as _

from auctions.appeals import events
from auctions.appeals.models import Appeal
from auctions.appeals.rulings import Changes, new_winners, next_rulings, require_fit, require_uncommitted
from auctions.appeals.services import require_unanswered, required_answer, store_answer
from auctions.details.models import Auction
from auctions.offers.commitments import lock_offers_of
from auctions.offers.selectors import offers_are_public
from auctions.results.models import Result
from auctions.results.selectors import outcome_of, published_results
from auctions.results.services import clear_again, publish_correction
from auctions.rules.difference import Difference, RulingChange, difference, ruling_changes
from auctions.rules.outcome_json import rulings_from_json, rulings_to_json
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.services import record
from core.db.locks import locked
from core.keys import CannotUnseal, keyring
from core.rules import formats
from core.rules.refusals import BadInput, OutOfOrder, required_text


class Preview(NamedTuple):
    rulings: list[RulingChange]
    difference: Difference | None
    """None while offers are confidential: excluding all but one would show that one's volumes."""
    proposal: str


def preview_correction(
    *, appeal: Appeal, changes: Changes, reason: str, answer: str, actor: User, now: datetime
) -> Preview:
    """Changes nothing. While offers are confidential it is logged, since even a refusal hints at them."""
    require(actor, Permission.RUN_AUCTIONS)
    appeal.refresh_from_db()
    require_unanswered(appeal)
    reason = required_text(reason, field="reason", message=_("Give the reason, which will be published."))
    answer, auction = required_answer(answer), appeal.auction
    latest, is_public = _latest(auction), offers_are_public(auction, now=now)
    before = outcome_of(latest)
    rulings = next_rulings(auction, before.rulings, changes, reason=reason)
    ruled = ruling_changes(before.rulings, rulings)
    if not is_public:
        with transaction.atomic():
            details = {"rulings": [f"{change.unit} {change.action}" for change in ruled]}
            record(
                events.PREVIEWED, subject=auction, actor=actor, now=now, reason=appeal.number, details=details
            )
    require_fit(auction, before.rulings, rulings, offers_are_public=is_public)
    after = clear_again(auction, rulings)
    require_uncommitted(auction, new_winners(before, after))
    proposal = {"version": latest.version, "reason": reason, "answer": answer, **rulings_to_json(rulings)}
    sealed = keyring().seal(orjson.dumps(proposal), context=_context(appeal))
    changed = difference(before, after, offers_are_public=True) if is_public else None
    return Preview(ruled, changed, urlsafe_b64encode(sealed).decode())


@transaction.atomic
def uphold_appeal(*, appeal: Appeal, proposal: str, actor: User, now: datetime) -> Result:
    """Publish the previewed results as a new version, with a new appeal period, and answer the appeal."""
    require(actor, Permission.RUN_AUCTIONS)
    auction = locked(appeal.auction)
    require_unanswered(locked(appeal))
    try:
        proposed = orjson.loads(keyring().unseal(urlsafe_b64decode(proposal), context=_context(appeal)))
    except (CannotUnseal, ValueError):
        message = _("This is not a proposal from a preview of this appeal. Preview the correction first.")
        raise BadInput("not_previewed", message) from None
    latest = _latest(auction)
    if latest.version != proposed["version"]:
        message = _("The results were corrected on %s, after your preview. Preview the correction again.")
        raise OutOfOrder("stale_preview", message % formats.moment(latest.cleared_at), clause="6.3")
    before, rulings = outcome_of(latest), rulings_from_json(proposed)
    winners = new_winners(before, clear_again(auction, rulings))
    # A unit may have offered another fuel elsewhere since the preview, and mustn't while we publish.
    lock_offers_of({change.unit for change in ruling_changes(before.rulings, rulings)} | winners.keys())
    require_fit(auction, before.rulings, rulings, offers_are_public=offers_are_public(auction, now=now))
    require_uncommitted(auction, winners)
    result = publish_correction(
        auction=auction, rulings=rulings, reason=proposed["reason"], actor=actor, now=now
    )
    store_answer(appeal, answer=proposed["answer"], correction=result, actor=actor, now=now)
    return result


def _latest(auction: Auction) -> Result:
    return published_results(auction).latest("version")


def _context(appeal: Appeal) -> str:
    return f"proposal/1 {appeal.pk}"
