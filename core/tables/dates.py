"""Days and instants in their usual spellings."""

import re
from datetime import UTC, date, datetime, time, timedelta

from core.rules.i18n import _
from core.rules.trading_time import FIRST_DATE, KYIV, LAST_DATE, is_repeated, is_skipped_or_repeated
from core.tables.cells import NO_HABITS, SLASHED_DATE, BadCell, Cell, Habits, plain, shown

EXCEL_EPOCH = datetime.combine(date(1899, 12, 30), time())

MONTH_NAMES = [
    "january січня січень", "february лютого лютий", "march березня березень", "april квітня квітень",
    "may травня травень", "june червня червень", "july липня липень", "august серпня серпень",
    "september вересня вересень", "october жовтня жовтень", "november листопада листопад", "december грудня грудень",
]  # fmt: skip
_YEAR = r"(?P<year>\d{4}|\d\d)(?: ?(?:р|року|г)\.?)?"
_NAME = r"(?P<month>[a-zа-яії]{3,})\.?"
_SPELLINGS = [
    re.compile(pattern, re.ASCII)
    for pattern in (
        r"(?P<year>\d{4})([-./])(?P<month>\d\d?)\2(?P<day>\d\d?)",
        r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)",
        rf"(?P<day>\d\d?)\.(?P<month>\d\d?)\.{_YEAR}",
        r"(?P<day>\d\d?)-(?P<month>\d\d?)-(?P<year>\d{4})",
        rf"(?P<day>\d\d?)[-. ]{_NAME}[-. ]{_YEAR}",
        rf"{_NAME} (?P<day>\d\d?),? (?P<year>\d{{4}})",
    )
]
_SERIAL = re.compile(r"\d{5}(?:[.,]\d+)?", re.ASCII)
_WITH_TIME = re.compile(
    r"(?P<day>.+?)(?:,? |t)(?P<hour>\d\d?)(?P<rest>:\d\d(?::\d\d(?:[.,]\d+)?)?|\d{4}(?=[-+z]|$))"
    r" ?(?P<half>[ap]m)? ?(?P<zone>z|utc|gmt|[-+]\d\d(?::?\d\d)?)?",
    re.ASCII,
)


def parse_date(cell: Cell, habits: Habits = NO_HABITS) -> date:
    moment = _moment(cell, habits)
    if not isinstance(moment, datetime):
        return moment
    if moment.time() != time() or moment.utcoffset() not in (
        None,
        KYIV.utcoffset(moment.replace(tzinfo=None)),
    ):
        message = _("“%s” is not just a day. Give the date alone, and the hour in its own column.")
        raise BadCell("not_a_date", message % shown(cell))
    return moment.date()


def parse_instant(cell: Cell, habits: Habits = NO_HABITS) -> datetime:
    """In UTC. A time without an offset is Kyiv time."""
    moment = _moment(cell, habits)
    if not isinstance(moment, datetime):
        if isinstance(cell, str):
            raise BadCell("no_time", _("“%s” has no time of day.") % shown(cell))
        moment = datetime.combine(moment, time())  # a workbook gives midnight as a bare date
    if moment.tzinfo is None:
        moment = moment.replace(tzinfo=KYIV)
        if is_skipped_or_repeated(moment):
            message = _("Kyiv's clocks skip or repeat “%s”. Add its offset, +02:00 or +03:00.")
            raise BadCell("ambiguous_time", message % shown(cell))
    return moment.astimezone(UTC)


def parse_wall_time(cell: Cell, habits: Habits = NO_HABITS) -> datetime:
    """As `parse_instant`, but a time that the clocks show twice stays naive, for its table's order to decide."""
    moment = _moment(cell, habits)
    if isinstance(moment, datetime) and moment.tzinfo is None and is_repeated(moment):
        return moment
    return parse_instant(cell, habits)


def _moment(cell: Cell, habits: Habits) -> date:
    try:
        moment = cell if isinstance(cell, date) else _spelled(plain(cell).lower(), habits)
    except ValueError:
        message = _("“%s” is not a date. Write it as 2027-01-15 or 15.01.2027.")
        raise BadCell("not_a_date", message % shown(cell)) from None
    if not FIRST_DATE.year <= moment.year <= LAST_DATE.year:
        message = _("“%(value)s” is outside the years %(first)s to %(last)s.")
        years = {"first": FIRST_DATE.year, "last": LAST_DATE.year}
        raise BadCell("out_of_range", message % {"value": shown(cell), **years})
    return moment


def _spelled(text: str, habits: Habits) -> date:
    if _SERIAL.fullmatch(text):
        return EXCEL_EPOCH + timedelta(milliseconds=round(float(text.replace(",", ".")) * 86_400_000))
    match = _WITH_TIME.fullmatch(text)
    if not match:
        return _day(text, habits)
    hour = int(match["hour"])
    if match["half"]:
        if not 1 <= hour <= 12:
            raise ValueError(text)
        hour = hour % 12 + (12 if match["half"] == "pm" else 0)
    zone = "Z" if (match["zone"] or "").isalpha() else match["zone"] or ""
    return datetime.combine(
        _day(match["day"], habits), time.fromisoformat(f"{hour:02d}{match['rest']}{zone}")
    )


def _day(text: str, habits: Habits) -> date:
    if match := SLASHED_DATE.fullmatch(text):
        first, second = int(match[1]), int(match[2])
        day_first = first > 12 if max(first, second) > 12 or first == second else habits.day_first
        if day_first is None:
            message = _("“%s” may have the day or the month first. Write it as 2027-01-15 or 15.01.2027.")
            raise BadCell("ambiguous_date", message % text)
        return date(_year(match[3]), *((second, first) if day_first else (first, second)))
    for spelling in _SPELLINGS:
        if match := spelling.fullmatch(text):
            return date(_year(match["year"]), _month(match["month"]), int(match["day"]))
    raise ValueError(text)


def _year(text: str) -> int:
    return int(text) + (2000 if len(text) == 2 else 0)


def _month(text: str) -> int:
    for number, names in enumerate(MONTH_NAMES, 1):
        if any(name.startswith(text) for name in names.split()):
            return number
    return int(text)
