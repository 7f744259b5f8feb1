"""Steps and need as JSON has them, in the API, sealed offers and the public record."""

import re
from collections.abc import Callable, Iterable
from datetime import date
from functools import lru_cache
from typing import Any

from auctions.rules.steps import HourNeed, Step
from core.rules.amounts import uah_text
from core.rules.i18n import _
from core.rules.refusals import Fault

_DAY = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")
_DECIMAL = re.compile(r"(-?)([0-9]{1,15})(?:\.([0-9]{1,20}))?")

# A month's offer repeats a few dozen dates and prices thousands of times.
_day_text = lru_cache(maxsize=512)(date.isoformat)
_price_text = lru_cache(maxsize=8192)(uah_text)


def steps_to_json(steps: Iterable[Step]) -> list[dict[str, Any]]:
    return [
        {"date": _day_text(day), "hour": hour, "price": _price_text(price), "volume_mw": volume}
        for day, hour, price, volume in steps
    ]


def need_to_json(need: Iterable[HourNeed]) -> list[dict[str, Any]]:
    return [{"date": _day_text(day), "hour": hour, "volume_mw": volume} for day, hour, volume in need]


def steps_from_json(rows: Any) -> tuple[list[Step], list[Fault]]:
    """The steps that can be read, and a fault for each value that can't."""
    try:
        return [
            Step(_day(row["date"]), _hour(row["hour"]), _price(row["price"]), _volume(row["volume_mw"]))
            for row in _list(rows)
        ], []
    except (KeyError, TypeError, ValueError):
        return _read_slowly(rows, Step, "steps")


def need_from_json(rows: Any) -> tuple[list[HourNeed], list[Fault]]:
    return _read_slowly(rows, HourNeed, "need")


def _read_slowly(rows: Any, kind: Any, field: str) -> tuple[list[Any], list[Fault]]:
    if not isinstance(rows, list) or not all(isinstance(row, dict) for row in rows):
        message = _("Give a list of objects, each with %s.") % ", ".join(kind._fields)
        return [], [Fault(code="not_a_list", message=message, field=field)]
    read, faults = [], []
    for index, row in enumerate(rows):
        values, problems = {}, {}
        for name in kind._fields:
            value = row.get(name)
            try:
                values[name] = _READERS[name](None if isinstance(value, list | dict) else value)
            except ValueError as error:
                problems[name] = str(error)
        place: dict[str, Any] = {"date": values.get("date"), "hour": values.get("hour")}
        faults += [
            Fault(code=f"invalid_{name}", message=message, field=f"{field}[{index}].{name}", **place)
            for name, message in problems.items()
        ]
        if not problems:
            read.append(kind(**values))
    return read, faults


def _list(rows: Any) -> list[Any]:
    if not isinstance(rows, list):
        raise TypeError
    return rows


def _scaled(value: Any, places: int) -> int | None:
    """A JSON number or decimal string in units of its last allowed place; None if it isn't one."""
    match = _DECIMAL.fullmatch(str(value))
    if match is None:
        return None
    sign, whole, part = match.groups("")
    part = part.rstrip("0")
    return int(sign + whole + part.ljust(places, "0")) if len(part) <= places else None


@lru_cache(maxsize=512)
def _day(value: Any) -> date:
    try:
        if isinstance(value, str) and _DAY.fullmatch(value):
            return date.fromisoformat(value)
    except ValueError:
        pass
    raise ValueError(_("The date must be a real one, written like 2027-01-15."))


@lru_cache(maxsize=64, typed=True)
def _hour(value: Any) -> int:
    if (hour := _scaled(value, 0)) is None:
        raise ValueError(_("The hour must be a whole number, counted from 1."))
    return hour


@lru_cache(maxsize=8192, typed=True)
def _price(value: Any) -> int:
    if (kopecks := _scaled(value, 2)) is None:
        raise ValueError(_("The price must be UAH/MW with at most two decimals, written like 2500.00."))
    return kopecks


@lru_cache(maxsize=2048, typed=True)
def _volume(value: Any) -> int:
    if (volume := _scaled(value, 0)) is None:
        raise ValueError(_("The volume must be a whole number of MW."))
    return volume


_READERS: dict[str, Callable[[Any], Any]] = {
    "date": _day,
    "hour": _hour,
    "price": _price,
    "volume_mw": _volume,
}
