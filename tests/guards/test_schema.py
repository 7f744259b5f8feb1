"""Requests drawn from the OpenAPI schema, sound and unsound, get no server error and only answers that it describes."""

from functools import cache, partial

import pytest
import schemathesis
from django.core.management import call_command
from django.core.signals import request_finished, request_started
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections
from django.urls import reverse
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_headers_conformance,
    response_schema_conformance,
    status_code_conformance,
)

from tests.guards.bodies import body_for
from tests.guards.routes import all_routes
from tests.guards.table import TABLE, stages_for
from tests.guards.visitors import undone

pytestmark = pytest.mark.django_db

CHECKS = [
    not_a_server_error,
    status_code_conformance,
    content_type_conformance,
    response_headers_conformance,
    response_schema_conformance,
]
# Between them, the two administrators have every right of a provider and of an officer.
CALLERS = ("anonymous", "company_admin", "administrator")
EXAMPLES = 8
ROUTES = [route for route in all_routes() if route.is_api and route.name != "api-schema"]


@pytest.fixture(scope="module")
def schema(world):
    """As Django's test client does, it keeps the connection, which holds the world."""
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    yield schemathesis.openapi.from_wsgi(reverse("api-schema"), get_wsgi_application())
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


def test_the_schema_is_valid_and_generates_without_a_warning(tmp_path):
    call_command("spectacular", validate=True, fail_on_warn=True, file=tmp_path / "schema.yml")


def known_values(world, route, auction):
    """For fields that must name something real, or agree with each other, to get past the serializer."""
    body = body_for(world, route, auction)["body"]
    real = {"unit": "A1", "units": ["A1"], "providers": [str(world.alpha.pk)], "exclude": ["A1"]}
    real |= {"auction": str(world.auctions["open"].pk), "station_id": world.declared_station_id}
    return real | (body if isinstance(body, dict) and "file" not in body else {})


@pytest.mark.parametrize(
    ("route", "method"),
    [
        pytest.param(route, method, id=f"{method} {route.name}")
        for route in ROUTES
        for method in TABLE[route.name]
    ],
)
def test_any_request_gets_an_answer_that_the_schema_describes(world, schema, route, method):
    stages = sorted({stage for caller in CALLERS for stage in stages_for(route, method, caller) if stage})
    auctions = [world.auctions[stage] for stage in stages] or [
        world.auctions["final"] if route.is_under_auction else None
    ]
    operation = schema.find_operation_by_path(method, world.address(route, auctions[0]).partition("?")[0])
    cases = st.one_of([operation.as_strategy(generation_mode=mode) for mode in GenerationMode])
    statuses, sent, known_for = set(), set(), cache(partial(known_values, world, route))

    @settings(max_examples=EXAMPLES, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
    @given(cases, st.sampled_from(auctions), st.randoms())
    def send(case, auction, chance):
        case.path_parameters = {name: str(value) for name, value in world.arguments(route, auction).items()}
        known = known_for(auction)
        for part in (case.body, case.query):
            if isinstance(part, dict):
                part.update({name: known[name] for name in known if name in part and chance.random() < 0.8})
        # A route that takes little is drawn the same request again and again.
        request = repr((case.path_parameters, case.query, case.headers, case.media_type, case.body))
        if request in sent:
            return
        sent.add(request)
        for caller in CALLERS:
            with undone():
                response = case.call(headers=world.visitors.headers[caller])
            case.validate_response(response, checks=CHECKS)
            statuses.add(response.status_code)

    send()
    assert statuses - {401, 403, 404}, "no request got past the door"


def test_a_fault_that_a_filter_finds_has_a_code_too(world):
    answer = world.visitors.ask("anonymous", "GET", reverse("api-market"), {"delivery_from": "0344-08-16"})
    assert [fault["code"] for fault in answer.json()["error"]["faults"]] == ["invalid"]
