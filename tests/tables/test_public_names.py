"""A program written against release 1.0.0 still finds each name, and can call it as it did."""

import ast
from pathlib import Path

from tests.tables.public_names import arguments, find

RELEASED = Path(__file__).with_name("public_names_1.0.0.txt").read_text().splitlines()
# Each imports only from those after it.
FLOORS = [
    "reader",
    "layout",
    "table",
    "writers",
    "files",
    "faults",
    "hours",
    "dates",
    "numbers",
    "texts",
    "cells",
    "limits",
]


def takes_the_same_calls(old, new):
    def by_position(words):
        return [word.rstrip("=") for word in (words[: words.index("*")] if "*" in words else words)]

    added = {word for word in new if word not in old and not word.endswith("=") and word[0] != "*"}
    kept = all(word in new or f"{word}=" in new for word in old if word != "*")
    return kept and not added and by_position(new)[: len(by_position(old))] == by_position(old)


def is_kept(line):
    module, _colon, call = line.partition(":")
    name, is_called, old = call.rstrip(")").partition("(")
    try:
        value = find(module, name)
    except (ImportError, AttributeError):
        return False
    return not is_called or takes_the_same_calls(old.split(), arguments(value) or [])


def test_every_public_name_of_the_first_release_is_kept_with_its_arguments():
    assert "core.tables:read_table(source layout * day= limits=)" in RELEASED
    assert [line for line in RELEASED if not is_kept(line)] == []


def test_a_lost_name_a_lost_default_and_a_new_required_argument_are_noticed():
    broken = ["core.tables:gone", "core.tables:to_csv(headings rows=)", "core.tables:to_csv(headings)",
              "core.tables:to_csv(rows headings)"]  # fmt: skip
    assert [line for line in broken if is_kept(line)] == []


def test_reading_a_file_knows_nothing_of_layouts():
    root = Path(find("core.tables", "__file__")).parent
    for floor, name in enumerate(FLOORS):
        for file in [*root.glob(f"{name}.py"), *root.glob(f"{name}/**/*.py")]:
            nodes = ast.walk(ast.parse(file.read_text("utf-8")))
            used = {f"{n.module}.{a.name}" for n in nodes if isinstance(n, ast.ImportFrom) for a in n.names}
            assert {each.split(".")[2] for each in used if each.startswith("core.tables.")} <= set(
                FLOORS[floor:]
            ), file
