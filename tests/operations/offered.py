"""All that a program may rely on, one fact a line, so that a release's lines can be looked for in a later one."""

import json
from argparse import ArgumentParser
from importlib import import_module

from django.test import Client

from config import environment
from config.cli import COMMANDS
from core.deadlines.term import Term
from core.notices.labels import LABELS
from tests.guards.routes import all_routes

NEEDS = " is required"


def offered():
    schema = json.loads(Client(headers={"host": "localhost"}).get("/api/v1/schema/").content)
    return sorted({
        *_commands(),
        *(f"setting {name}" for name in environment.NAMES_READ),
        *(f"event {code}" for code in LABELS),
        *(f"term {code}" for code in Term.known),
        *(f"page /{route.pattern}" for route in all_routes() if not route.is_api),
        *_operations(schema),
        *(line for name, shape in schema["components"]["schemas"].items() for line in _shape(f"schema {name}", shape)),
    })  # fmt: skip


def breaks(released, current):
    """What is gone, and what an old request would now be refused for lacking."""
    released, current = set(released), set(current)
    gone = {line for line in released - current if not line.endswith(NEEDS)}
    demands = {line for line in current - released if line.endswith(NEEDS)}
    return sorted(gone | {line for line in demands if _owner(line) in released})


def _owner(demand):
    return demand.removesuffix(NEEDS).rpartition(" ")[0]


def _commands():
    for name in COMMANDS:
        parser = ArgumentParser(add_help=False)
        import_module(f"config.cli.{name.replace('-', '_')}").add_arguments(parser)
        yield f"rezerv {name}"
        for action in parser._actions:
            for word in action.option_strings or [action.dest]:
                yield from _member(f"rezerv {name}", word, is_required=action.required)


def _operations(schema):
    for path, methods in schema["paths"].items():
        for method, operation in methods.items():
            route = f"{method.upper()} {path}"
            yield route
            for parameter in operation.get("parameters", ()):
                if parameter["in"] == "query":
                    yield from _member(route, f"?{parameter['name']}", is_required=parameter.get("required"))
            bodies = {"takes": operation.get("requestBody", {}), **operation["responses"]}
            bodies.pop("4XX", None)
            for status, body in bodies.items():
                for media_type, content in body.get("content", {}).items():
                    yield from _shape(f"{route} {status} {media_type}", content["schema"])


def _member(owner, name, *, is_required):
    yield f"{owner} {name}"
    if is_required:
        yield f"{owner} {name}{NEEDS}"


def _shape(name, shape):
    if "$ref" in shape:
        yield f"{name}: {shape['$ref'].rpartition('/')[2]}"
    elif "properties" in shape:
        yield name
        for field, inner in shape["properties"].items():
            yield from _shape(f"{name} {field}", inner)
            if name.endswith("Request") and field in shape.get("required", ()):
                yield f"{name} {field}{NEEDS}"
    elif "items" in shape:
        yield from _shape(f"{name}[]", shape["items"])
    elif choices := shape.get("allOf") or shape.get("oneOf"):
        for inner in choices:
            yield from _shape(name, inner)
    else:
        yield from (f"{name}: {value}" for value in shape.get("enum") or [shape.get("type", "any")])
