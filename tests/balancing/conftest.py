import pytest

from tests.balancing.cases import Market
from tests.support.cast import kyiv
from tests.support.kept import kept
from tests.support.pdfs import unformatted_pdfs
from tests.support.statements import settle as settle


@pytest.fixture
def plain_pdfs():
    with unformatted_pdfs():
        yield


@pytest.fixture
@kept
def market(operator, clock):
    """On Thursday 11 March 2027, with March's prices, and no other data."""
    clock.move_to(kyiv("2027-03-11 08:00"))
    return Market()


@pytest.fixture
@kept
def march(market, clock):
    """On Friday 9 April, with March's monthly reports."""
    market.go(clock, "2027-04-09 10:00")
    market.send_days(1, 31, is_certified=True)
    return market
