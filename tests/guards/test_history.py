"""The quick half of `python -m benchmarks history`."""

from datetime import date

import pytest

from benchmarks.history.past import Past
from benchmarks.history.reading import cost_of, visits
from tests.guards.routes import all_routes

pytestmark = [pytest.mark.django_db, pytest.mark.crawl]


def test_no_list_takes_more_queries_after_two_months_than_after_three_days(world):
    """Each list is read by one side of the market, and the home page by all."""
    lists = {route.name for route in all_routes() if not route.parameters}
    places = [each for each in visits(world) if each.route in lists and each == each.after_one_month]
    chosen = {each.address: each for each in places if each.reader in ("administrator", "company_admin")}
    places = {*chosen.values(), *(each for each in places if each.route == "home")}
    past = Past(world, providers=2)
    past.reach_back(date(2026, 12, 29))
    before = {visit: cost_of(world, visit).queries for visit in places}
    past.reach_back(date(2026, 11, 1))
    assert [str(visit) for visit in places if cost_of(world, visit).queries > before[visit]] == []
    assert world.visitors.ask("anonymous", "GET", "/api/v1/auctions/?search=резерв").json()["count"] == 61
