"""The columns of Ukrainian banks' statements: Raiffeisen's and iBank 2's, PrivatBank's and PUMB's."""

from dataclasses import dataclass

from core.rules.i18n import _
from core.rules.refusals import BadInput
from core.tables.files.delimited import HEAD_ROWS
from core.tables.files.grid import Grid
from core.tables.texts import words

_HEADERS = {
    "own_edrpou": ("ЄДРПОУ",),
    "own_account": ("Рахунок", "ACC_NUMB"),
    "currency": ("Валюта", "CUR_NUMB"),
    "date": ("Дата операції", "ST_DATE"),
    "account": ("Рахунок кореспондента", "KOR_ACC"),
    "edrpou": ("ЄДРПОУ кореспондента", "KOR_OKPO"),
    "name": ("Кореспондент", "KOR_NAME"),
    "document": ("Номер документа", "Номер документу", "Документ", "DOC_NO"),
    "document_date": ("Дата документа", "DOC_DATE"),
    "debit": ("Дебет", "DB"),
    "credit": ("Кредит", "CR"),
    "amount": ("Сума",),
    "purpose": ("Призначення платежу", "DESCRIPT"),
}
_NAMES = {words(header): name for name, headers in _HEADERS.items() for header in headers}
_ALWAYS = ("own_account", "currency", "date", "purpose")
_FEWEST = 3


@dataclass(frozen=True)
class Header:
    row: int
    columns: dict[str, int]


def names_in(grid: Grid, row: int) -> list[tuple[str, int]]:
    found = ((_NAMES.get(words(cell)), column) for column, cell in grid.row(row).items())
    return [(name, column) for name, column in found if name]


def find_header(grid: Grid) -> Header | None:
    rows = ((row, names_in(grid, row)) for row in grid.filled_rows(HEAD_ROWS))
    return next((Header(row, dict(names)) for row, names in rows if len(names) >= _FEWEST), None)


def header_score(grid: Grid) -> tuple[bool, int]:
    header = find_header(grid)
    return (True, len(header.columns)) if header else (False, 0)


def check_header(grid: Grid, header: Header) -> None:
    has_sides = "debit" in header.columns or "credit" in header.columns
    needed = (*_ALWAYS, *(("debit", "credit") if has_sides else ("amount",)))
    if missing := [name for name in needed if name not in header.columns]:
        raise BadInput("missing_column", _("The statement lacks these columns: %s.") % _titles(missing))
    names = [name for name, _column in names_in(grid, header.row)]
    if twice := [name for name in needed if names.count(name) > 1]:
        raise BadInput("doubled_column", _("The statement has these columns twice: %s.") % _titles(twice))


def _titles(names: list[str]) -> str:
    return ", ".join(" / ".join(_HEADERS[name]) for name in names)
