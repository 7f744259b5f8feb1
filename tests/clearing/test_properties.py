import random
from collections import Counter
from typing import NamedTuple

import numpy as np
import pytest

from auctions.rules.clearing import Book, clear
from auctions.rules.steps import MAX_PRICE, MAX_VOLUME_MW
from benchmarks.clearing import cheapest_cost
from benchmarks.market import reference_market


class Offered(NamedTuple):
    slot: int
    price: int
    volume_mw: int
    provider: int
    time: int


def book_of(steps):
    return Book(*np.array(steps, dtype=np.int64).reshape(-1, 5).T)


def cleared(need, steps):
    return clear(np.array(need), book_of(steps)).tolist()


def markets():
    """Few prices, providers and times, so that ties of every kind are common."""
    for seed in range(300):
        chance = random.Random(seed)
        most = chance.choice([3, 60, MAX_VOLUME_MW])
        prices = chance.sample([0, 1, 250000, 250001, MAX_PRICE], chance.randint(1, 4))
        steps = [
            Offered(
                chance.randrange(3),
                chance.choice(prices),
                chance.randint(0, most),
                *chance.choices(range(4), k=2),
            )
            for _ in range(chance.randint(1, 30))
        ]
        yield [chance.randint(0, 4 * most) for _ in range(4)], steps


def shared_out(left, volumes):
    """Round each share down, then hand out the rest to the earliest that can take it."""
    shares = {key: left * volume // sum(volumes.values()) for key, volume in volumes.items()}
    while sum(shares.values()) < left:
        shares[next(key for key in shares if shares[key] < volumes[key])] += 1
    return shares


def by_the_letter(need, steps):
    accepted = {}
    for slot, left in enumerate(need):
        for price in sorted({step.price for step in steps}):
            level = [row for row, step in enumerate(steps) if step[:2] == (slot, price) and step.volume_mw]
            providers = {}
            for row in sorted(level, key=lambda row: steps[row].time):
                providers.setdefault(steps[row].provider, {})[row] = steps[row].volume_mw
            volumes = {provider: sum(own.values()) for provider, own in providers.items()}
            taken = min(left, sum(volumes.values()))
            left -= taken
            for provider, share in shared_out(taken, volumes).items():
                accepted |= shared_out(share, providers[provider])
    return [accepted.get(row, 0) for row in range(len(steps))]


def totals(steps, volumes, key):
    sums = Counter()
    for step, volume in zip(steps, volumes, strict=True):
        sums[key(step)] += volume
    return sums


def test_each_step_gets_what_a_plain_reading_of_the_rules_gives():
    for need, steps in markets():
        assert cleared(need, steps) == by_the_letter(need, steps)


def test_each_hour_buys_the_lesser_of_its_need_and_what_is_offered():
    for need, steps in markets():
        offered = totals(steps, [step.volume_mw for step in steps], lambda step: step.slot)
        accepted = totals(steps, cleared(need, steps), lambda step: step.slot)
        assert all(accepted[slot] == min(volume, offered[slot]) for slot, volume in enumerate(need))


def test_no_step_gets_more_than_it_offered():
    for need, steps in markets():
        assert all(0 <= mw <= step.volume_mw for step, mw in zip(steps, cleared(need, steps), strict=True))


def test_no_dearer_megawatt_is_taken_before_a_cheaper_one():
    for need, steps in markets():
        outcomes = list(zip(steps, cleared(need, steps), strict=True))
        taken = [step for step, mw in outcomes if mw]
        left = [step for step, mw in outcomes if mw < step.volume_mw]
        assert not any(one.slot == other.slot and one.price > other.price for one in taken for other in left)


def test_the_order_of_rows_is_irrelevant_when_times_differ():
    for need, steps in markets():
        timed = [step._replace(time=row) for row, step in enumerate(steps)]
        mixed = random.Random(len(timed)).sample(timed, len(timed))
        outcome = dict(zip(timed, cleared(need, timed), strict=True))
        assert cleared(need, mixed) == [outcome[step] for step in mixed]


def test_splitting_its_steps_gains_a_provider_nothing():
    def owner(step):
        return step.slot, step.provider

    for need, steps in markets():
        split = [
            step._replace(volume_mw=part)
            for step in steps
            for part in (
                [step.volume_mw] if step.provider else [step.volume_mw // 2, (step.volume_mw + 1) // 2]
            )
        ]
        assert totals(split, cleared(need, split), owner) == totals(steps, cleared(need, steps), owner)


def test_the_cost_is_a_linear_programs_minimum():
    for need, steps in list(markets())[:100]:
        cost = sum(step.price * mw for step, mw in zip(steps, cleared(need, steps), strict=True))
        assert cost == pytest.approx(cheapest_cost(np.array(need), book_of(steps)), rel=1e-12, abs=0.1)


def test_a_month_of_the_reference_market_costs_its_minimum_too():
    market = reference_market(units=6)
    assert (len(market.book.slot), len(set(market.book.price))) == (744 * 6 * 5, 41)
    cost = clear(market.need_mw, market.book) @ market.book.price
    assert cost == round(cheapest_cost(market.need_mw, market.book))


def test_no_offers_give_no_awards():
    assert cleared([10], []) == []
