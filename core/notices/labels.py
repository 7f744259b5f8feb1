"""Notices and audit entries store an event's code, and are worded when they are read."""

from django_stubs_ext import StrOrPromise

LABELS: dict[str, StrOrPromise] = {}
"""By code. Each `Event` enters its own."""


def label_of(code: str) -> str:
    return str(LABELS.get(code, code))
