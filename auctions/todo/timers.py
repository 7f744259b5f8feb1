from collections.abc import Iterator, Sequence
from datetime import datetime

from auctions.details.events import PUBLISH_RESULTS, SEND_OFFERS
from auctions.details.models import Auction
from auctions.results.services import will_publish_itself
from auctions.revisions.events import DECIDE
from auctions.revisions.models import Revision
from auctions.todo.offering import nothing_to_offer
from core.accounts.models import User
from core.deadlines.models import Deadline
from core.installation.uptime import LONGEST_GAP

SEND_OFFERS.unless(nothing_to_offer)


@PUBLISH_RESULTS.unless
def left_to_the_timer(deadlines: Sequence[Deadline], *, reader: User, now: datetime) -> Iterator[Deadline]:
    """The task comes back if the timer has had its turn and didn't publish, or is late for it."""
    awaited = {
        each.subject_id: each for each in deadlines if each.fire_at and now < each.due_at + LONGEST_GAP
    }
    for auction in Auction.objects.filter(pk__in=awaited, publishes_itself=True):
        if will_publish_itself(auction, now=now):
            yield awaited[auction.pk]


@DECIDE.unless
def own_proposals(deadlines: Sequence[Deadline], *, reader: User, now: datetime) -> list[Deadline]:
    """Another officer must confirm them."""
    own = set(Revision.objects.filter(proposed_by=reader, decided_at=None).values_list("pk", flat=True))
    return [deadline for deadline in deadlines if deadline.subject_id in own]
