"""All that a person can read."""

from tests.guards.routes import all_routes
from tests.guards.table import TABLE, stages_for


def readable_routes(person):
    """Without the API's schema, which is slow to make and reads no data."""
    routes = [route for route in all_routes() if "GET" in TABLE[route.name] and route.name != "api-schema"]
    return [route for route in routes if stages_for(route, "GET", person)]


def addresses(world, routes, auctions):
    """A route under an auction has an address for each of these."""
    return [
        world.address(route, auction)
        for route in routes
        for auction in (auctions if route.is_under_auction else [None])
    ]
