"""Warnings on telemetry. They change no verdict."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from core.rules import formats
from core.rules.i18n import _
from core.rules.refusals import Fault
from core.rules.trading_time import TradingHour
from monitoring.rules.samples import instant_of


def fault_at(second: int | np.integer, code: str, message: str, **place: Any) -> Fault:
    day, hour = TradingHour.containing(instant_of(second))
    return Fault(code=code, message=message, date=day, hour=hour, **place)


def time_text(second: int | np.integer) -> str:
    return formats.exact_clock(instant_of(second))


class Doubts:
    """A year can raise one doubt a million times, so each kind keeps its first place and a count."""

    def __init__(self) -> None:
        self._first: dict[tuple[str, str | None, str | None], Fault] = {}
        self._counts: Counter[tuple[str, str | None, str | None]] = Counter()

    def add(self, fault: Fault, count: int = 1) -> None:
        kind = fault.code, fault.field, fault.column
        self._first.setdefault(kind, fault)
        self._counts[kind] += count

    def __iter__(self) -> Iterator[Fault]:
        for kind, fault in self._first.items():
            in_all = _("Cases in all: %s.") % formats.number(self._counts[kind])
            yield replace(fault, message=f"{fault.message} {in_all}") if self._counts[kind] > 1 else fault
