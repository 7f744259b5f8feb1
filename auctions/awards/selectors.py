from functools import lru_cache
from uuid import UUID

from django.db.models import QuerySet

from auctions.awards.models import Result
from auctions.details.models import Auction
from auctions.rules import outcome_json
from auctions.rules.outcome import Outcome
from core.keys import keyring


def results_of(auction: Auction) -> QuerySet[Result]:
    """Earliest first."""
    return auction.results.defer("sealed").select_related("publication", "disclosure", "finality")


def published_results(auction: Auction) -> QuerySet[Result]:
    return results_of(auction).filter(publication__isnull=False)


def outcome_of(result: Result) -> Outcome:
    """With every price in it. The caller answers for who sees what: see `auctions.results.view`."""
    return _load_outcome(result.pk)


@lru_cache(maxsize=8)
def _load_outcome(result_id: UUID) -> Outcome:
    sealed = Result.objects.values_list("sealed", flat=True).get(pk=result_id)
    return outcome_json.load(keyring().unseal(sealed, context=f"result {result_id}"))
