"""Making a published result's prices public: its signed record, and its awards in the clear."""

from collections.abc import Iterator
from datetime import datetime

import orjson

from auctions.awards.models import Disclosure, Result, UnitDay
from auctions.awards.selectors import outcome_of
from auctions.offers.sealing import unseal
from auctions.offers.selectors import standing_offers
from auctions.results import events
from auctions.rules import documents
from auctions.rules.outcome import Outcome
from auctions.rules.outcome_json import rulings_to_json
from auctions.rules.totals import by_bidder_and_day
from core.audit.services import record
from core.files.services import store_document
from core.keys import keyring
from core.rules.signing import canonical
from providers.register.models import Unit


def disclose(result: Result, *, at: datetime) -> None:
    outcome = outcome_of(result)
    name = f"rezerv-{result.auction.number}-v{result.version}-record.json"
    Disclosure.objects.create(
        result=result,
        record=store_document(canonical(_public_record(result, outcome)), name=name, now=at, is_public=True),
        need_mw=sum(hour.volume_mw for hour in outcome.need),
        offered_mw=int(outcome.volume_mw.sum()),
        accepted_mw=int(outcome.accepted_mw.sum()),
        value=sum(outcome.value_by_hour),
        bidders=len({bidder.provider_id for bidder in outcome.bidders}),
    )
    UnitDay.objects.bulk_create(_unit_days(result, outcome), batch_size=500)
    record(events.DISCLOSED, subject=result, actor=None, now=at)


def _public_record(result: Result, outcome: Outcome) -> documents.Document:
    auction, keys = result.auction, keyring()
    return keys.sign(
        {
            "format": documents.RECORD,
            "auction": str(auction.pk),
            "details": list(auction.versions.values_list("document", flat=True)),
            "closing": auction.closing.document,
            "offers": [_written(unseal(version)) for version in standing_offers().filter(auction=auction)],
            "results": {
                "version": result.version,
                "reason": result.reason,
                "published_at": documents.instant_text(result.publication.published_at),
                **rulings_to_json(outcome.rulings),
                "awards": _written(documents.awards_to_json(outcome)),
            },
            "key_successions": keys.successions,
        }
    )


def _unit_days(result: Result, outcome: Outcome) -> Iterator[UnitDay]:
    unit_ids = dict(Unit.objects.filter(code__in=[b.unit for b in outcome.bidders]).values_list("code", "pk"))
    for day in by_bidder_and_day(outcome):
        yield UnitDay(
            result=result,
            unit_id=unit_ids[day.bidder.unit],
            date=day.date,
            fuel=day.bidder.fuel,
            offered_mw=day.offered_mw,
            accepted_mw=day.accepted_mw,
            value=day.value,
            awards=day.awards,
        )


def _written(part: object) -> orjson.Fragment:
    """Signing and storing would each write a large part out again, and would need it all as objects at once."""
    return orjson.Fragment(canonical(part))
