"""Whole histories, played at random from a seed. REZERV_HISTORIES=100 plays that many."""

import os
import random
from datetime import timedelta

import pytest

from tests.histories.decades import Books
from tests.histories.market import Market
from tests.histories.promises import broken_promises
from tests.settlement.conftest import quick_pdfs  # noqa: F401
from tests.settlement.flow import go

pytestmark = pytest.mark.crawl

STEPS = 110
MOST_STEPS_TO_FINISH = 12


@pytest.mark.usefixtures("quick_pdfs")
@pytest.mark.parametrize("seed", range(int(os.environ.get("REZERV_HISTORIES", 2))))
def test_each_hour_is_paid_once_and_every_decade_can_be_finished(clock, officer, registrar, settler, seed):
    chance = random.Random(seed)
    market, history = Market(chance, clock, officer=officer, registrar=registrar, settler=settler), []
    for _step in range(STEPS):
        moves = market.moves()
        [move] = chance.choices(list(moves), list(moves.values()))
        history.append(f"{market.now:%d.%m %H:%M} {move.__name__}")
        Books.attempt(move)
        assert broken_promises(market) == [], history
        go(clock, market.now + timedelta(minutes=1))

    go(clock, market.now + timedelta(days=14))
    market.enter_prices()
    for books in market.books():
        for _step in range(MOST_STEPS_TO_FINISH):
            if not books.is_at_rest:
                books.take_next_step()
        assert books.account.stage in ("paid", "no_awards"), history
        assert books.account.paid == books.inputs.calculation.totals.gross
    assert broken_promises(market) == []
    assert any(books.account.signed for books in market.books())
