"""Reads the files of permissions/, the groups first."""

import re
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple


class Rule(NamedTuple):
    people: set[str]
    stages: set[str] | None


def _read(text):
    groups, table = {}, defaultdict(lambda: defaultdict(list))

    def expand(words):
        return {name for word in words.split() for name in groups.get(word, [word])}

    for line in re.findall(r"^[^#\n].*", text, flags=re.MULTILINE):
        if group := re.fullmatch(r"(\w+) = (.+)", line):
            groups[group[1]] = expand(group[2])
        elif heading := re.fullmatch(r"([A-Z ]+) by(.*?)(?: at (.+))?", line):
            methods, rule = heading[1].split(), Rule(expand(heading[2]), heading[3] and expand(heading[3]))
        else:
            for name in line.split():
                for method in methods:
                    table[name][method].append(rule)
    return {name: dict(methods) for name, methods in table.items()}, groups


# TABLE[route's name][method] lists the rules that let people in.
_FILES = sorted(Path(__file__).with_name("permissions").glob("*.txt"))
TABLE, GROUPS = _read("\n".join(file.read_text() for file in _FILES))
PEOPLE = [*sorted(GROUPS["anyone"]), "read_only"]
STAGES = sorted(GROUPS["always"])


def stages_for(route, method, person):
    """Where the table lets this person in. A route that no stage governs has the one stage None."""
    if person == "read_only":
        if route.is_api and method != "GET":
            return set()
        person = "company_admin" if route.is_api else "anonymous"
    rules = [rule for rule in TABLE[route.name][method] if person in rule.people]
    return {stage for rule in rules for stage in rule.stages or [None]}
