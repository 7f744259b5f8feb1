"""Concentration, indispensable providers and the auditor's screens, on outcomes made by hand."""

from datetime import date

import pytest

from auctions.rules.as_stood import as_stood
from auctions.rules.competition import Rivalry, hhi
from auctions.rules.outcome import Bidder, Offer, Rulings, clear_offers
from auctions.rules.reigns import Version, reigns
from auctions.rules.screens import Room, held_back, same_prices
from auctions.rules.steps import HourNeed, Step
from tests.support.cast import MONDAY, kyiv

DAY = date(2027, 1, 15)


def cleared(need, *, day=DAY, excluded=(), **offers):
    """`need` is MW from hour 1 on. A unit's provider is its first letter, and its steps are (hour, kopecks, MW)."""
    made = [
        Offer(Bidder(unit[0], unit[0], unit, 1, MONDAY, "gas"), [Step(day, *step) for step in sorted(steps)])
        for unit, steps in offers.items()
    ]
    hours = [HourNeed(day, hour, mw) for hour, mw in enumerate(need, 1)]
    return clear_offers(hours, made, Rulings(dict.fromkeys(excluded, "A repair")))


def flat(hours, price, mw):
    return [(hour, price, mw) for hour in range(1, hours + 1)]


@pytest.mark.parametrize(
    ("volumes", "index"),
    [([7], 10_000), ([5] * 5, 2000), ([50, 30, 20], 3800), ([1, 1, 1], 3333), ([0], None)],
)
def test_hhi_is_the_sum_of_squared_shares(volumes, index):
    assert hhi(volumes) == index


def test_a_provider_is_indispensable_where_its_rivals_offer_less_than_the_need():
    """A's two units count together. Hour 4 is short, which makes both bidders indispensable, but not C."""
    outcome = cleared(
        [50, 51, 81, 500], A1=flat(4, 100, 40), A2=flat(4, 100, 40), B1=flat(4, 200, 50), C1=[(1, 300, 1)]
    )
    assert Rivalry(outcome).is_indispensable.tolist() == [
        [False, True, True, True], [False, False, True, True], [False] * 4,
    ]  # fmt: skip


def test_a_correction_counts_from_the_hour_that_it_stands_on_the_day_of_25_hours():
    """Published as hour 2 runs, and corrected at the second 03:00, when hour 5 begins."""
    day = date(2026, 10, 25)
    offers = {"day": day, "A1": flat(25, 100, 10), "B1": flat(25, 200, 10)}
    outcomes = {1: cleared([10] * 25, **offers), 2: cleared([10] * 25, excluded=["A1"], **offers)}
    corrected_at = kyiv("2026-10-25 04:00") - (kyiv("2026-10-25 06:00") - kyiv("2026-10-25 05:00"))
    in_force = reigns([Version(1, kyiv("2026-10-25 01:30"), None), Version(2, corrected_at, None)])
    stood = as_stood(outcomes, in_force)
    assert stood.versions == [None, None, 1, 1, *[2] * 21]
    assert [(hour.offered_mw, hour.marginal_price) for hour in stood.outcome.hours[1:5]] == [
        (20, None), (20, 100), (20, 100), (10, 200),
    ]  # fmt: skip
    forfeited = as_stood(outcomes, in_force, forfeited=["A1"]).outcome
    assert [hour.accepted_mw for hour in forfeited.hours[1:5]] == [0, 0, 0, 10]


@pytest.mark.parametrize(
    ("rival", "found"),
    [
        ({"B1": flat(3, 100, 5)}, [("A", "B", DAY, 3, 3, 3, 1, 100)]),
        (
            {"B1": [*flat(3, 100, 5), (4, 101, 5), (5, 101, 5), (6, 101, 5)]},
            [("A", "B", DAY, 3, 3, 6, 1, 100)],
        ),
        ({"B1": [*flat(3, 100, 5), *((hour, 101, 5) for hour in range(4, 8))]}, []),
        ({"B1": flat(2, 100, 5)}, []),
        ({"B1": flat(8, 101, 5)}, []),
        ({"A2": flat(8, 100, 5)}, []),
    ],
    ids=["all of its prices", "half", "under half", "two hours", "a kopeck apart", "its own other unit"],
)
def test_rivals_prices_are_the_same_if_half_meet_over_three_hours(rival, found):
    assert list(same_prices(Rivalry(cleared([10] * 8, A1=flat(8, 100, 5), **rival)))) == found


def test_capacity_is_held_back_only_where_rivals_fall_short_and_the_unit_had_room():
    """B offers 100 MW. A1 has a Pmax of 200, and leaves out 100, 50, 49, 100, 100 and all 200."""
    need = [100, 300, 300, 300, 140, 300]
    offered = [(1, 100, 100), (2, 100, 150), (3, 100, 151), (4, 100, 100), (5, 100, 100)]
    rivalry = Rivalry(cleared(need, A1=offered, B1=flat(6, 200, 100)))
    rooms = [
        Room("A1", "A", 200, 200, {(DAY, 4): 120}),
        Room("B1", "B", 400, 100, {}),
        Room("C1", "C", 8, 8, {}),
    ]
    assert list(held_back(rivalry, rooms)) == [
        ("A1", DAY, 2, 250, 6, 200, 0), ("C1", DAY, 4, 32, 2, 8, 0),
    ]  # fmt: skip


def test_an_auction_with_no_offers_has_no_rivals():
    outcome = as_stood({1: cleared([10])}, reigns([Version(1, MONDAY, None)])).outcome
    assert (list(same_prices(Rivalry(outcome))), outcome.hours[0].shortfall_mw) == ([], 10)
