"""Strict reading of a JSON object's values. Faults are collected, so that all are named at once."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, date, datetime
from decimal import Decimal
from typing import Any, Self, TypeVar

from core.rules.amounts import to_scaled
from core.rules.i18n import _
from core.rules.plant import Labelled
from core.rules.refusals import Fault
from core.rules.trading_time import FIRST_DATE, LAST_DATE, TradingHour, no_such_hour

_DECIMAL = re.compile(r"-?[0-9]{1,15}(\.[0-9]{1,30})?")
_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")
_LONGEST_TEXT = 200
_LARGEST_WHOLE = 10**9

Choice = TypeVar("Choice", bound=Labelled)


@dataclass
class Fields:
    """Each method gives the value, or records a fault and gives None."""

    values: dict[str, Any]
    path: str = ""
    faults: list[Fault] = field(default_factory=list)
    place: dict[str, Any] = field(default_factory=dict)
    """The party, unit, date and hour that this object is about, as far as they are known."""

    def fault(self, key: str, code: str, message: str, *, clause: str | None = None) -> None:
        path = self.path + key
        self.faults.append(
            Fault(code=code, message=f"{path}: {message}", field=path, clause=clause, **self.place)
        )

    def has(self, key: str) -> bool:
        return self.values.get(key) is not None

    def _expected(self, key: str, wanted: str) -> None:
        if not self.has(key):
            return self.fault(key, "required", _("it is missing; give %s.") % wanted)
        found = {"wanted": wanted, "found": repr(self.values[key])[:40]}
        return self.fault(key, "invalid", _("give %(wanted)s, not %(found)s.") % found)

    def text(self, key: str) -> str | None:
        value = self.values.get(key)
        if isinstance(value, str) and value.strip() and len(value) <= _LONGEST_TEXT and value.isprintable():
            return value
        self._expected(key, _("a short text"))
        return None

    def whole(self, key: str) -> int | None:
        value = self.values.get(key)
        if type(value) is int and 0 <= value <= _LARGEST_WHOLE:
            return value
        self._expected(key, _("a whole number that isn't negative"))
        return None

    def decimal(self, key: str, *, signed: bool = False, positive: bool = False) -> Decimal | None:
        text = self.values.get(key)
        if not (isinstance(text, str) and _DECIMAL.fullmatch(text)):
            self._expected(key, _('a decimal in a string, such as "12.50"'))
        elif positive and Decimal(text) <= 0:
            self._expected(key, _("a number above 0"))
        elif not signed and Decimal(text) < 0:
            self._expected(key, _("a number that isn't negative"))
        else:
            return Decimal(text)
        return None

    def rate(self, key: str) -> Decimal | None:
        value = self.decimal(key)
        if value is not None and value >= 1:
            self.fault(key, "invalid", _('give a fraction, such as "0.20", not a percentage.'))
            return None
        return value

    def scaled(self, key: str, places: int, *, signed: bool = False, positive: bool = False) -> int | None:
        value = self.decimal(key, signed=signed, positive=positive)
        scaled = None if value is None else to_scaled(value, places)
        if value is not None and scaled is None:
            self._expected(key, _("at most %s decimal places") % places)
        return scaled

    def day(self, key: str) -> date | None:
        text = self.values.get(key)
        try:
            if (
                isinstance(text, str)
                and _DATE.fullmatch(text)
                and FIRST_DATE <= (day := date.fromisoformat(text)) <= LAST_DATE
            ):
                return day
        except ValueError:
            pass
        self._expected(key, _('a date such as "2027-01-11"'))
        return None

    def month(self, key: str) -> date | None:
        """Its first day."""
        with suppress(ValueError):
            if FIRST_DATE <= (day := date.fromisoformat(f"{self.values.get(key)}-01")) <= LAST_DATE:
                return day
        self._expected(key, _('a month such as "2027-01"'))
        return None

    def instant(self, key: str) -> datetime | None:
        """In UTC."""
        with suppress(TypeError, ValueError):
            instant = datetime.fromisoformat(self.values.get(key, ""))
            if instant.tzinfo and FIRST_DATE <= instant.date() <= LAST_DATE:
                return instant.astimezone(UTC)
        self._expected(key, _('a time with its offset, such as "2027-01-11T09:00:00+02:00"'))
        return None

    def trading_hour(self) -> TradingHour | None:
        """From `date` and `hour`, which this object's later faults then name."""
        day, number = self.day("date"), self.whole("hour")
        self.place.update(date=day, hour=number)
        if day is None or number is None:
            return None
        if not (hour := TradingHour(day, number)).exists:
            self.fault("hour", "no_such_hour", no_such_hour(day))
            return None
        return hour

    def flag(self, key: str) -> bool | None:
        if isinstance(value := self.values.get(key), bool):
            return value
        self._expected(key, _("true or false"))
        return None

    def choice(self, key: str, choices: type[Choice]) -> Choice | None:
        for choice in choices:
            if self.values.get(key) == choice.value:
                return choice
        self._expected(key, _("one of %s") % ", ".join(choices))
        return None

    def child(self, key: str) -> Self | None:
        if isinstance(self.values.get(key), dict):
            return self._inner(self.values[key], f"{self.path}{key}.")
        self._expected(key, _("an object"))
        return None

    def each(self, key: str) -> Iterator[Self]:
        items = self.values.get(key)
        if not isinstance(items, list):
            self._expected(key, _("a list"))
            return
        for index, item in enumerate(items):
            name = f"{key}[{index}]"
            if isinstance(item, dict):
                yield self._inner(item, f"{self.path}{name}.")
            else:
                self._inner({name: item}, self.path)._expected(name, _("an object"))

    def _inner(self, values: dict[str, Any], path: str) -> Self:
        return type(self)(values, path, self.faults, dict(self.place))
