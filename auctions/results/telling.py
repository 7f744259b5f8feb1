"""The figures in a notice of results: each bidder's own outcome, and for everyone else the auction's."""

from typing import Any

from auctions.awards.cuts import cuts_in
from auctions.awards.holdings import reigns_of
from auctions.awards.models import Result
from auctions.awards.selectors import outcome_of, published_results
from auctions.details.models import Auction
from auctions.offers.selectors import standing_offers
from auctions.rules.gains import Gain, Held, gains, held, less_cuts
from core.notices.figures import Figures


def outcomes(auction: Auction) -> Figures:
    """Of the latest published results. A correction is compared with what stood before it."""
    results = list(published_results(auction))
    latest, outcome = results[-1], outcome_of(results[-1])
    is_final = hasattr(latest, "finality")
    is_correction = len(results) > 1 and not is_final
    accepted, cuts = _held(results, is_expected=True), cuts_in(latest)
    before = after = less_cuts(accepted, cuts, outcome.need)
    if is_correction:
        earlier_cuts = cuts_in(results[-2], is_expected=False)
        before = less_cuts(_held(results[:-1], is_expected=False), earlier_cuts, outcome.need)
    by_provider = {provider: gain._asdict() for provider, gain in gains(before, after).items()}
    for provider, loss in gains(accepted, after).items():
        by_provider[provider]["cut_mwh"] = loss.taken_mwh
    reign = reigns_of(results, is_expected=True)[-1]
    cut_mwh = sum(
        mw for each in cuts for hour, mw in each.cut_mw.items() if hour in reign.hours_of(each.date)
    )
    for_all: dict[str, Any] = {
        "need_mwh": sum(hour.volume_mw for hour in outcome.need),
        "bought_mwh": int(outcome.accepted_mw.sum()) - cut_mwh,
    }
    own = {"is_correction": is_correction, "is_pending": is_correction and bool(auction.first_final_at)}
    bidder_ids = set(standing_offers().filter(auction=auction).values_list("unit__provider", flat=True))
    return Figures(
        for_all=for_all,
        by_company={each: own | by_provider.get(str(each), Gain()._asdict()) for each in bidder_ids},
        are_sealed=not hasattr(latest, "disclosure"),
    )


def _held(results: list[Result], *, is_expected: bool) -> Held:
    deciding = [each for each in results if is_expected or hasattr(each, "finality")]
    in_force = [
        (reign, outcome_of(results[reign.number - 1]))
        for reign in reigns_of(results, is_expected=is_expected)
    ]
    return held(in_force, forfeits=deciding[-1].forfeits if deciding else ())
