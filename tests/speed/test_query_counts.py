"""No page's number of queries grows with its rows."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from core.systems.selectors import systems_on
from tests.support.auctions import announced, finalise, offer, publish
from tests.support.cast import api_as, make_provider, make_unit, pages_as

LISTS = ["/", "/auctions/", "/auctions/feed.atom", "/market/", "/api/v1/auctions/", "/api/v1/market/"]
OF_AN_AUCTION = [
    "/auctions/{}/",
    "/auctions/{}/opened-offers/",
    "/auctions/{}/results/",
    "/auctions/{}/results/2027-01-15/1/",
    "/api/v1/auctions/{}/opened-offers/",
    "/api/v1/auctions/{}/results/",
]


@pytest.fixture(params=["visitor", "trader", "officer"])
def queries(request, clock, officer, alpha):
    reader = {"visitor": None, "trader": alpha.admin, "officer": officer}[request.param]
    pages, api = pages_as(reader), api_as(reader)

    def count(path):
        with CaptureQueriesContext(connection) as made:
            assert (api if path.startswith("/api/") else pages).get(path).status_code == 200
        return len(made)

    return count


def with_bidders(officer, alpha, newcomers):
    auction = announced(officer)
    offer(auction, alpha, (1, 2000_00, 10))
    for number in range(newcomers):
        provider = make_provider(f"Newcomer {auction.number} {number}")
        unit = make_unit(provider, f"N{auction.number}-{number}")
        offer(auction, provider, (1, 2100_00, 10), (2, 2200_00, 10), unit=unit)
    return auction


def test_the_lists_and_the_home_page_take_as_many_queries_for_nine_auctions_as_for_three(
    queries, officer, alpha
):
    def counts_with(more):
        for _ in range(more):
            finalise(with_bidders(officer, alpha, 1), officer)
        for _ in range(more):
            publish(with_bidders(officer, alpha, 1), officer)
        for _ in range(more):
            with_bidders(officer, alpha, 1)
        return {path: queries(path) for path in LISTS}

    assert counts_with(1) == counts_with(2)


def test_an_auctions_pages_take_as_many_queries_for_five_offers_as_for_one(queries, officer, alpha):
    def counts_with(newcomers):
        auction = with_bidders(officer, alpha, newcomers)
        publish(auction, officer)
        return {path: queries(path.format(auction.pk)) for path in OF_AN_AUCTION}

    counts_with(0)  # So that both have an earlier auction for their day, which is checked for clashes.
    assert counts_with(0) == counts_with(4)


def test_an_offer_takes_no_more_than_its_budget_of_queries(
    clock, officer, alpha, django_assert_max_num_queries, settings
):
    settings.SHARED_PAGE_SECONDS = 3600
    systems_on()  # A process reads the switches once a second, not for each offer.
    url, api = f"/api/v1/auctions/{announced(officer).pk}/offers/A1/", api_as(alpha.admin)
    steps = [{"date": "2027-01-15", "hour": 1, "price": "2500.00", "volume_mw": 10}]
    # Seven reads, four inserts and the transaction's two ends; and on PostgreSQL the locks.
    with django_assert_max_num_queries(13 + (connection.vendor == "postgresql")):
        assert api.put(url, {"fuel": "gas", "steps": steps}).status_code == 200
