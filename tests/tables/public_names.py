"""The public names of the packages that import no Django, each with its arguments.

`python tests/tables/public_names.py`, in a release's checkout, prints that release's list.
"""

import ast
import inspect
import sys
from enum import Enum
from importlib import import_module
from pathlib import Path

PACKAGES = ("core/tables", "core/rules", "providers/rules", "auctions/rules", "settlement/rules")


def arguments(value):
    """Such as `source layout * day=`, where `=` marks a default. None for what isn't called."""
    if not (inspect.isclass(value) or inspect.isroutine(value) or hasattr(value, "__wrapped__")):
        return None
    if inspect.isclass(value) and issubclass(value, Enum):
        return None
    try:
        parameters = inspect.signature(value).parameters.values()
    except (TypeError, ValueError):
        return None
    words = []
    for each in parameters:
        if each.kind is each.KEYWORD_ONLY and "*" not in words:
            words.append("*")
        stars = {each.VAR_POSITIONAL: "*", each.VAR_KEYWORD: "**"}.get(each.kind, "")
        words.append(stars + each.name + ("" if each.default is each.empty else "="))
    return words


def _defined(body):
    for node in body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name
            if isinstance(node, ast.ClassDef):
                members = (each for each in node.body if not isinstance(each, ast.AnnAssign))
                yield from (f"{node.name}.{name}" for name in _defined(members))
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            targets = getattr(node, "targets", None) or [node.target]
            yield from (
                each.id for target in targets for each in ast.walk(target) if isinstance(each, ast.Name)
            )


def find(module, name):
    value = import_module(module)
    for part in name.split("."):
        value = getattr(value, part)
    return value


def listed():
    for file in sorted(file for package in PACKAGES for file in Path(package).rglob("*.py")):
        module = ".".join(file.with_suffix("").parts).removesuffix(".__init__")
        names = [
            *_defined(ast.parse(file.read_text("utf-8")).body),
            *getattr(import_module(module), "__all__", ()),
        ]
        for name in dict.fromkeys(names):
            if not any(part.startswith("_") for part in name.split(".")):
                words = arguments(find(module, name))
                yield f"{module}:{name}" + ("" if words is None else f"({' '.join(words)})")


if __name__ == "__main__":
    sys.path.insert(0, "")
    print(*listed(), sep="\n")
