"""A decade's hours as a map and as sheets, for its page, its report and its acts."""

from collections.abc import Callable, Iterable

from django.utils.translation import gettext as _

from core.rules.market_rules import Note
from core.rules.trading_time import TradingHour
from core.tables import Heading, Sheet
from core.web.heat_map import Categories, Category, Cell, HeatMap, Mark, heat_map
from monitoring.rules.findings import Verdict
from monitoring.rules.pay import AllottedHour, Line

MOST_ROWS_PRINTED = 200
"""More would take minutes to lay out. The workbook has them all."""


def _scale() -> Categories:
    return Categories(
        {
            Verdict.PROVIDED: Category(Verdict.PROVIDED.label, "green", "+"),
            Verdict.NOT_MONITORED: Category(Verdict.NOT_MONITORED.label, "blue", "·"),
            Verdict.NOT_PROVIDED: Category(Verdict.NOT_PROVIDED.label, "red", "×"),
            Verdict.NO_DATA: Category(Verdict.NO_DATA.label, "yellow", "?"),
        }
    )


def _cell(hour: AllottedHour, url: str) -> Cell:
    finding, ruling = hour.finding, hour.ruling
    if ruling:
        verdict = Verdict.PROVIDED if ruling.is_provided else Verdict.NOT_PROVIDED
        return Cell(verdict, url, Mark(_("Decided by an officer"), "frame"))
    if not hour.volume_mw:
        return Cell(finding.verdict, url, Mark(_("Not allotted"), "hatch"))
    return Cell(finding.verdict, url, Mark(_("Only just passed")) if finding.is_narrow else None)


def line_map(line: Line, url: Callable[[TradingHour], str] = lambda hour: "") -> HeatMap:
    cells = {each.hour: _cell(each, url(each.hour)) for each in line.hours}
    return heat_map(f"{line.unit}, {line.service.label}", cells, _scale())


def hours_sheet(hours: Iterable[AllottedHour]) -> Sheet:
    headings: list[Heading | str] = [
        *(
            _("Unit"),
            _("Reserve type"),
            _("Date"),
            _("Hour"),
            _("Allotted, MW"),
            Heading(_("Price, UAH/MW"), 2),
        ),
        *(
            _("Verdict"),
            _("In band, s"),
            _("Missing, s"),
            _("Provided"),
            Heading(_("Pay without VAT, UAH"), 2),
            _("Remarks"),
        ),
    ]
    rows = [
        (
            *(
                each.unit,
                each.service.label,
                *each.hour,
                each.volume_mw,
                each.price,
                each.finding.verdict.label,
            ),
            *(
                each.finding.in_band,
                each.finding.missing,
                _("Yes") if each.is_provided else _("No"),
                each.amount,
            ),
            "; ".join(_remarks(each)),
        )
        for each in hours
    ]
    return Sheet(_("Hours"), headings, rows)


def _remarks(hour: AllottedHour) -> list[str]:
    finding = hour.finding
    remarks = [
        finding.cause and finding.cause.label,
        finding.is_narrow and _("Only just passed"),
        finding.other_frequency and _("The frequency differs from the operator's"),
        hour.ruling and f"{_('Decided by an officer')}: {hour.ruling.reason}",
    ]
    return [str(each) for each in remarks if each]


def penalties_sheet(rows: Iterable[Iterable[object]]) -> Sheet:
    """Each row is a unit, kopecks and a reason."""
    return Sheet(
        _("Penalties"), [_("Unit"), Heading(_("Sum, UAH"), 2), _("Reason")], [list(row) for row in rows]
    )


def notes_sheet(notes: Iterable[Note]) -> Sheet:
    return Sheet(_("Method"), [_("Method")], [[str(note)] for note in notes])
