"""Making a published result's prices public: its signed record, and its awards in the clear."""

from collections.abc import Iterator
from datetime import datetime
from itertools import groupby

from auctions.offers.sealing import unseal
from auctions.offers.selectors import standing_offers
from auctions.results import events
from auctions.results.models import Disclosure, Result, UnitDay
from auctions.results.selectors import outcome_of
from auctions.rules import documents
from auctions.rules.outcome import Outcome
from auctions.rules.outcome_json import rulings_to_json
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
            "offers": [unseal(version) for version in standing_offers().filter(auction=auction)],
            "results": {
                "version": result.version,
                "reason": result.reason,
                "published_at": documents.instant_text(result.publication.published_at),
                **rulings_to_json(outcome.rulings),
                "awards": documents.awards_to_json(outcome),
            },
            "key_successions": keys.successions,
        }
    )


def _unit_days(result: Result, outcome: Outcome) -> Iterator[UnitDay]:
    unit_ids = dict(Unit.objects.filter(code__in=[b.unit for b in outcome.bidders]).values_list("code", "pk"))
    for (bidder, day), group in groupby(outcome.rows(), lambda row: row[:2]):
        rows = list(group)
        awards = [[row.hour, row.price, row.accepted_mw] for row in rows if row.accepted_mw]
        yield UnitDay(
            result=result,
            unit_id=unit_ids[bidder.unit],
            date=day,
            fuel=bidder.fuel,
            offered_mw=sum(row.volume_mw for row in rows),
            accepted_mw=sum(accepted for _hour, _price, accepted in awards),
            value=sum(price * accepted for _hour, price, accepted in awards),
            awards=awards,
        )
