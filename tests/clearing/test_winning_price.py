"""Held against clearing the whole auction again at every price."""

from datetime import timedelta

from hypothesis import given, settings
from hypothesis import strategies as st

from auctions.rules.offer_checks import tidy
from auctions.rules.outcome import Bidder, Offer, Rulings, clear_offers
from auctions.rules.steps import HourNeed, Step
from auctions.rules.winning_price import chances, in_words
from tests.support.auctions import DAY
from tests.support.cast import MONDAY


def cleared(need_mw, offers):
    """Each offer is its provider, its second of arrival, and its steps as (price, MW)."""
    whole = [
        Offer(
            Bidder(provider, provider, f"U{at}", 1, MONDAY + timedelta(seconds=second), "gas"),
            tidy(Step(DAY, 1, *step) for step in steps),
        )
        for at, (provider, second, steps) in enumerate(offers)
    ]
    return clear_offers([HourNeed(DAY, 1, need_mw)], whole, Rulings())


# One offer's steps differ in volume, so that each can be found again.
STEPS = st.lists(
    st.tuples(st.integers(0, 4), st.integers(1, 9)), min_size=1, max_size=3, unique_by=lambda step: step[1]
)
OFFERS = st.lists(st.tuples(st.sampled_from("ABC"), st.integers(0, 2), STEPS), min_size=1, max_size=5)


@settings(max_examples=150, deadline=None)
@given(st.integers(0, 25), OFFERS, st.data())
def test_each_price_is_the_highest_at_which_clearing_gives_that_much(need_mw, offers, data):
    at = data.draw(st.integers(0, len(offers) - 1))
    provider, second, ((own_price, volume_mw), *rest) = offers[at]

    def with_price(price):
        outcome = cleared(
            need_mw, [*offers[:at], (provider, second, [(price, volume_mw), *rest]), *offers[at + 1 :]]
        )
        return outcome, next(
            row for row in outcome.rows() if (row.bidder.unit, row.volume_mw) == (f"U{at}", volume_mw)
        )

    outcome, row = with_price(own_price)
    won = {price: with_price(price)[1].accepted_mw for price in range(5)}
    more = [price for price, mw in won.items() if mw > row.accepted_mw]
    all_it_can = [price for price in more if won[price] == min(volume_mw, need_mw)]
    highest = sorted({max(prices) for prices in (more, all_it_can) if prices}, reverse=True)
    assert [chance[:2] for chance in chances(outcome, 0, row)] == [(price, won[price]) for price in highest]


def advice(outcome):
    *_others, row = outcome.rows()
    return in_words(chances(outcome, 0, row), row)


def test_a_tie_gives_a_share_and_a_kopeck_less_gives_all():
    """Tied 60 and 30 for 40 MW are 26.67 and 13.33, and the freed MW goes to the earlier."""
    outcome = cleared(100, [("A", 0, [(1000_00, 60)]), ("B", 1, [(2000_00, 60)]), ("C", 2, [(3000_00, 30)])])
    assert (
        advice(outcome)
        == "At 2,000.00 it would have won 13 MW. At 1,999.99 or less it would have won in full."
    )


def test_a_step_is_told_when_it_would_only_have_displaced_its_owners():
    outcome = cleared(10, [("A", 0, [(1000_00, 10), (2000_00, 1)])])
    assert (
        advice(outcome)
        == "At 1,000.00 or less it would have won in full. Your other steps would then have lost 1 MW."
    )
