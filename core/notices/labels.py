"""Notices and audit entries store an event's code, and are worded when they are read."""

from collections.abc import Callable, Mapping
from typing import Any

from django_stubs_ext import StrOrPromise

Outcome = Callable[[Mapping[str, Any]], str]

# By code. Each `Event` enters its own.
LABELS: dict[str, StrOrPromise] = {}
TERMS: dict[str, StrOrPromise] = {}
OUTCOMES: dict[str, Outcome] = {}
PRIVATE: set[str] = set()


def label_of(code: str) -> str:
    return str(LABELS.get(code, code))
