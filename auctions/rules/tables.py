"""An auction's tables: the need, a provider's offers with their template, and the results."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Any, NamedTuple

from auctions.rules.steps import MAX_STEPS_PER_HOUR, HourNeed, Step
from core.rules.i18n import _, is_ukrainian
from core.rules.progress import Report, unreported
from core.rules.refusals import Fault
from core.rules.trading_time import TradingHour
from core.tables import (
    DATE,
    HOUR,
    NO_CHOICES,
    PRICE,
    PROVIDER,
    UNIT,
    UPLOAD_LIMITS,
    VOLUME_MW,
    Choices,
    Codes,
    Column,
    Heading,
    Layout,
    Limits,
    Sheet,
    Source,
    read_table,
    to_csv,
    to_xlsx,
    unit_column,
    unreadable,
)

Warn = Callable[[Fault], object]

RESULT_COLUMNS = ("provider", "unit", "date", "hour", "price", "volume_mw", "accepted_mw")
RESULT_HEADINGS = [Heading(name, 2 if name == PRICE.name else None) for name in RESULT_COLUMNS]
STEP_COLUMNS = (PRICE.name, VOLUME_MW.name)

# Read only so that a table that states another currency is refused.
CURRENCY = Column("currency", Codes(["UAH", "грн", "грн.", "₴"]), ("Валюта",)).optional().or_empty()

# Headers are part of the format, so they don't come from the catalogue, where a translator could change them.
_TITLES = {
    "provider": ("Provider", PROVIDER.headers[0]),
    "unit": ("Unit", UNIT.headers[0]),
    "date": ("Date", DATE.headers[0]),
    "hour": ("Hour", HOUR.headers[0]),
    "clock": ("Kyiv time", "Київський час"),
    "need": ("Need, MW", "Потреба, МВт"),
    "price": ("Price{}, UAH/MW", "Ціна{}, грн/МВт"),
    "volume_mw": ("Volume{}, MW", "Обсяг{}, МВт"),
    "accepted_mw": ("Accepted, MW", "Акцептовано, МВт"),
}

NEED_LAYOUT = Layout(
    (DATE, HOUR, replace(VOLUME_MW, headers=(*VOLUME_MW.headers, "Потреба", "Обсяг потреби", "Need"))),
    unique=(DATE.name, HOUR.name),
    informative=_TITLES["clock"],
)


class OfferTable(NamedTuple):
    steps: dict[str, list[Step]]
    """Each unit's, in time order. A unit whose rows are all left empty has an empty list."""
    days: dict[str, set[date]]
    """Those for which each unit has rows, with steps or without."""
    notes: list[Fault]
    questions: list[Fault]


def _heading(name: str, step: int | None = None) -> Heading:
    title = _TITLES[name][is_ukrainian()].format(f" {step}" if step else "")
    return Heading(title, 2 if name == PRICE.name else None)


def read_need(
    source: bytes | str, *, warn: Warn | None = None, limits: Limits = UPLOAD_LIMITS
) -> list[HourNeed]:
    """The need in time order. `warn` hears of what was passed over, such as totals."""
    table = read_table(source, NEED_LAYOUT, limits=limits)
    _report([*table.notes, *table.questions], warn)
    return sorted(map(HourNeed._make, table))


def read_offer_steps(
    source: bytes | str,
    *,
    unit_codes: Sequence[str],
    default_unit: str | None = None,
    warn: Warn | None = None,
) -> dict[str, list[Step]]:
    """Each unit's steps in time order. A unit whose rows are all left empty has an empty list."""
    table = read_offers(
        source, offer_layout(unit_codes, needs_unit=not default_unit), default_unit=default_unit
    )
    _report([*table.notes, *table.questions], warn)
    return table.steps


def offer_layout(
    unit_codes: Sequence[str], *, names: Mapping[str, str] | None = None, needs_unit: bool
) -> Layout:
    unit = unit_column(unit_codes, names=names)
    return Layout(
        (
            unit if needs_unit else unit.optional(),
            DATE,
            HOUR,
            PRICE.or_empty(),
            VOLUME_MW.or_empty(),
            CURRENCY,
        ),
        repeated=STEP_COLUMNS,
        informative=_TITLES["clock"] + _TITLES["need"],
    )


def read_offers(
    source: bytes | str | Source, layout: Layout, *, default_unit: str | None, choices: Choices = NO_CHOICES
) -> OfferTable:
    table = read_table(source, layout, choices=choices)
    steps: dict[str, list[Step]] = {}
    days: dict[str, set[date]] = {}
    faults = []
    for record, (named, day, hour, price, volume_mw, _currency) in enumerate(table):
        code = named or str(default_unit)
        own = steps.setdefault(code, [])
        days.setdefault(code, set()).add(day)
        if price is not None and volume_mw is not None:
            own.append(Step(day, hour, price, volume_mw))
        elif price is not None:
            faults.append(
                table.fault(record, "empty_cell", _("The step has a price but no volume."), "volume_mw")
            )
        elif volume_mw:
            faults.append(
                table.fault(record, "empty_cell", _("The step has a volume but no price."), "price")
            )
    if faults:
        raise unreadable(faults)
    in_order = {code: sorted(own, key=lambda step: (step.date, step.hour)) for code, own in steps.items()}
    return OfferTable(in_order, days, table.notes, table.questions)


def _report(notes: Iterable[Fault], warn: Warn | None) -> None:
    if warn:
        for note in notes:
            warn(note)


def need_xlsx(need: Sequence[HourNeed]) -> bytes:
    headings = [_heading(name) for name in ("date", "hour", "clock", "volume_mw")]
    rows = [(day, hour, TradingHour(day, hour).clock_span, volume_mw) for day, hour, volume_mw in need]
    return to_xlsx(Sheet(_("Need"), headings, rows))


def offer_xlsx(*, need: Sequence[HourNeed], steps_by_unit: Mapping[str, Sequence[Step]]) -> bytes:
    """The auction's template: a row for each unit and hour, with that hour's steps side by side."""
    need_mw = {(day, hour): volume_mw for day, hour, volume_mw in need}
    rows: list[list[Any]] = []
    for code, steps in steps_by_unit.items():
        figures: dict[tuple[date, int], list[int]] = defaultdict(list, {hour: [] for hour in need_mw})
        for step in steps:
            figures[step.date, step.hour] += step.price, step.volume_mw
        for hour in sorted(figures):
            rows.append([code, *hour, TradingHour(*hour).clock_span, need_mw.get(hour), *figures[hour]])
    headings = [_heading(name) for name in ("unit", "date", "hour", "clock", "need")]
    most_steps = max([MAX_STEPS_PER_HOUR, *((len(row) - len(headings)) // 2 for row in rows)])
    headings += [_heading(name, step + 1) for step in range(most_steps) for name in STEP_COLUMNS]
    return to_xlsx(Sheet(_("Offer"), headings, (row + [None] * (len(headings) - len(row)) for row in rows)))


def results_csv(rows: Iterable[Sequence[Any]]) -> bytes:
    """Rows hold RESULT_COLUMNS, with the price in kopecks."""
    return to_csv(RESULT_HEADINGS, rows)


def results_xlsx(
    rows: Iterable[Sequence[Any]], hours: Iterable[Sequence[Any]], *, report: Report = unreported
) -> bytes:
    """Hours hold date, hour, MW needed, offered, accepted and short, and marginal and weighted kopecks."""
    hour_headings = [
        *map(_heading, ("date", "hour", "need")),
        Heading(_("Offered, MW")),
        _heading("accepted_mw"),
        Heading(_("Shortfall, MW")),
        Heading(_("Marginal price, UAH/MW"), 2),
        Heading(_("Weighted price, UAH/MW"), 2),
    ]
    return to_xlsx(
        Sheet(_("Offers"), [_heading(name) for name in RESULT_COLUMNS], rows),
        Sheet(_("Hours"), hour_headings, hours),
        is_public=True,
        report=report,
    )
