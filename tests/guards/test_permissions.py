"""The table in permissions/, held against real requests."""

import pytest

from tests.guards.bodies import body_for
from tests.guards.client import refusals_drawn_once
from tests.guards.routes import all_routes
from tests.guards.table import PEOPLE, STAGES, TABLE, stages_for
from tests.guards.visitors import is_broken, is_shut, succeeded
from tests.support.thorough import IS_THOROUGH

pytestmark = [pytest.mark.django_db, pytest.mark.crawl]

METHODS = {"GET", "POST", "PUT", "PATCH", "DELETE"}
# Someone whom a route never lets in tries it at every fourth stage, or at each one in a thorough run.
EVERY_NTH_STAGE = 1 if IS_THOROUGH else 4


@pytest.fixture(scope="module", autouse=True)
def quick_refusals():
    with refusals_drawn_once():
        yield


def departures(world, route, method, stage):
    auction = world.auctions.get(stage)
    address, options = (
        world.address(route, auction),
        {} if method == "GET" else body_for(world, route, auction),
    )
    is_staged = any(rule.stages for rule in TABLE[route.name][method])
    for turn, person in enumerate(PEOPLE):
        stages = stages_for(route, method, person)
        if stage and not stages and (turn + STAGES.index(stage)) % EVERY_NTH_STAGE:
            continue
        if file := isinstance(options.get("body"), dict) and options["body"].get("file"):
            file.seek(0)
        response = world.visitors.ask(person, method, address, **options)
        if not stages:
            expected, is_right = "a shut door", is_shut(response)
        elif not is_staged:
            expected, is_right = "an open door", not is_shut(response)
        elif stage in stages:
            expected, is_right = "success", succeeded(response)
        else:
            expected, is_right = "a refusal", not succeeded(response)
        if not is_right or response.status_code == 405 or is_broken(response):
            yield f"{method} {route.name}: {response.status_code} instead of {expected} for {person}"


def test_the_table_lists_every_route_and_no_other():
    assert sorted(route.name or route.pattern for route in all_routes()) == sorted(TABLE)


def test_the_world_has_every_stage_and_person_of_the_table(world):
    assert (sorted(world.auctions), sorted(world.visitors.headers)) == (STAGES, sorted(PEOPLE))


@pytest.mark.parametrize("stage", [None, *STAGES], ids=lambda stage: stage or "no auction")
def test_each_route_lets_in_those_whom_the_table_names_and_nobody_else(world, stage):
    routes = [route for route in all_routes() if route.is_under_auction == bool(stage)]
    found = [
        line
        for route in routes
        for method in TABLE[route.name]
        for line in departures(world, route, method, stage)
    ]
    assert not found, "\n".join(found)


def test_no_route_serves_a_method_that_the_table_leaves_out(world):
    """A page without a form may answer one just as it answers GET."""
    served = []
    for route in all_routes():
        rule = next(iter(TABLE[route.name].values()))[0]
        person, stage = min(rule.people, default="anonymous"), min(rule.stages or ["open"])
        address = world.address(route, world.auctions[stage] if route.is_under_auction else None)
        for method in METHODS - TABLE[route.name].keys():
            status = world.visitors.ask(person, method, address).status_code
            if status != 405 and (
                route.is_api or status != world.visitors.ask(person, "GET", address).status_code
            ):
                served.append(f"{method} {route.name}: {status}")
    assert not served, "\n".join(served)
