"""Every rule in docs/rules/ names a test, and every test and piece of code that it names exists.

A rule is a list item, or a row of a table with one of RULE_HEADINGS. A test is named `test_name`, or
`file.py::test_name` where two files use the name. Code is `path.py` or `path.py:name`, from the project's
root or from the folder that the page gives as "Code is in `folder/`".
"""

import ast
import re
from functools import cache
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGES = {path.name: path.read_text() for path in sorted((ROOT / "docs" / "rules").glob("*.md"))}
RULE_HEADINGS = {"Clause", "Rule", "Reading", "Test"}
TEST = re.compile(r"`(?:([\w/]+\.py)::)?(test_\w+)`")
CODE = re.compile(r"`(\w[\w/]*(?:\.py|/))(?::(\w+))?`")
CLAUSES_IN_CHAPTER = {1: 9, 2: 5, 3: 15, 4: 4, 5: 4, 6: 6, 7: 7, 8: 4}
WITHOUT_A_RULE = {"1.1", "1.4"}


@cache
def known_tests():
    return [
        (path.as_posix(), name)
        for path in (ROOT / "tests").rglob("test_*.py")
        for name in re.findall(r"^ *def (test_\w+)\(", path.read_text(), re.MULTILINE)
    ]


def defined_in(path):
    nodes = list(ast.walk(ast.parse(path.read_text())))
    assigned = {node.id for node in nodes if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)}
    return assigned | {node.name for node in nodes if isinstance(node, ast.FunctionDef | ast.ClassDef)}


def rule_rows(page):
    """Each is its cells by heading."""
    for table in re.findall(r"(?:^\|.*\n?)+", page, re.MULTILINE):
        headings, _rule, *rows = (
            [cell.strip() for cell in line.strip().split("|")[1:-1]] for line in table.splitlines()
        )
        if RULE_HEADINGS.intersection(headings):
            yield from (dict(zip(headings, row, strict=True)) for row in rows)


def broken_links(page):
    for row in rule_rows(page):
        if not TEST.search(row.get("Test", "")):
            yield f"names no test: {' | '.join(row.values())}"
        if "Code" in row and not CODE.search(row["Code"]):
            yield f"names no code: {' | '.join(row.values())}"
    for item in re.findall(r"^(?:[-*]|\d+\.) .*(?:\n  .*)*", page, re.MULTILINE):
        if not TEST.search(item):
            yield f"names no test: {item}"
    for file, name in TEST.findall(page):
        found = [path for path, each in known_tests() if each == name and path.endswith(file)]
        if len(found) != 1:
            yield f"give its file: {name}" if found else f"no such test: {name}"
    folders = [ROOT / folder for folder in (*re.findall(r"Code\sis\sin\s`(.+?)`", page), "")]
    for file, name in CODE.findall(page):
        path = next((folder / file for folder in folders if (folder / file).exists()), None)
        if path is None:
            yield f"no such file: {file}"
        elif name and name not in defined_in(path):
            yield f"no such name: {file}:{name}"


def clauses_in(cell):
    """Of edition 2023-01: "7.3, 7.5–7.7" gives four."""
    for chapter, first, last in re.findall(r"(\d)\.(\d+)(?:–\d\.(\d+))?", "" if "2022" in cell else cell):
        yield from (f"{chapter}.{number}" for number in range(int(first), int(last or first) + 1))


@pytest.mark.parametrize("name", PAGES)
def test_every_rule_names_a_test_and_all_that_is_named_exists(name):
    assert list(broken_links(PAGES[name])) == []


def test_every_clause_of_the_procedure_has_a_row():
    every = {f"{chapter}.{n + 1}" for chapter, count in CLAUSES_IN_CHAPTER.items() for n in range(count)}
    rows = [row for name, page in PAGES.items() if name != "README.md" for row in rule_rows(page)]
    covered = {clause for row in rows for clause in clauses_in(row.get("Clause", ""))}
    assert every - covered - WITHOUT_A_RULE == set()


@pytest.mark.parametrize(
    ("page", "complaint"),
    [
        ("`test_that_was_deleted`", "no such test"),
        ("`elsewhere.py::test_every_clause_of_the_procedure_has_a_row`", "no such test"),
        ("`test_a_sweep_run_twice_or_three_days_late_leaves_the_records_of_a_punctual_one`", "give its file"),
        ("| Clause | Test |\n|---|---|\n| 6.2 | |", "names no test"),
        ("| Clause | Test |\n|---|---|\n| 6.2 | `tests/rules/test_manual.py` |", "names no test"),
        ("| Clause | Rule |\n|---|---|\n| 6.2 | An appeal is sent |", "names no test"),
        ("- A reading\n  of two lines.", "names no test"),
        ("Code is in `core/`. `rules/gone.py`", "no such file"),
        ("Code is in `core/`. `rules/terms.py:gone`", "no such name"),
    ],
)
def test_the_check_sees_each_kind_of_broken_link(page, complaint):
    assert [each.split(":")[0] for each in broken_links(page)] == [complaint]
