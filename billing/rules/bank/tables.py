"""A bank's table of entries. None has balances, and one file may hold several accounts."""

import re
from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime
from typing import Any

from billing.rules.bank.columns import Header, check_header, find_header, header_score, names_in
from billing.rules.bank.statement import HRYVNIA, TABLE, Entry, Party, Statement, clean_account, clean_code
from core.rules import formats
from core.rules.i18n import _
from core.rules.printable import one_line
from core.rules.refusals import BadInput, Fault
from core.rules.trading_time import kyiv_date
from core.tables.cells import BadCell, Cell, Habits, Parser, plain
from core.tables.dates import parse_date, parse_instant
from core.tables.faults import unreadable
from core.tables.files.grid import Grid, build_grid
from core.tables.files.source import Source
from core.tables.limits import MAX_FAULTS, UPLOAD_LIMITS
from core.tables.numbers import Number, Scaled
from core.tables.texts import words

_UNITS = ("грн", "UAH", "₴")
_UNSIGNED, _SIGNED = Scaled(2, Number(units=_UNITS)), Scaled(2, Number(minimum=-(10**12), units=_UNITS))
_CURRENCIES = {"980": HRYVNIA, "ГРН": HRYVNIA, "840": "USD", "978": "EUR"}
_TOTALS = {words(word) for word in ("Разом", "Всього", "Усього", "Обороти", "Итого", "Total")}
_GROUPED = re.compile(r"\d{1,3}(?:[., ]\d{3})+")
_WITH_EXPONENT = re.compile(r"(\d)[.,](\d+)[eE]\+?(\d\d?)")
_WITH_POINT = re.compile(r"(\d+)[.,]0+")
_FIELD = re.compile(r'(?:^|;)(?:"((?:[^"]|"")*+)"(?=;|$)|([^;]*))')


def read_tables(content: bytes | str) -> list[Statement]:
    sheets = [(grid, header) for grid in _grids(content) if (header := find_header(grid))]
    if not sheets:
        message = _(
            "This is neither camt.053 nor a table of Raiffeisen, iBank 2, PrivatBank or PUMB: none of their headers is in it."
        )
        raise BadInput("not_a_statement", message)
    if statements := [statement for sheet in sheets for statement in _Sheet(*sheet).statements()]:
        return statements
    raise BadInput("empty_table", _("The statement has no entries."))


def _grids(content: bytes | str) -> list[Grid]:
    try:
        return Source(content).sheets(header_score)
    except BadInput as refusal:
        if not isinstance(content, str) or [fault.code for fault in refusal.faults] != ["bad_quotes"]:
            raise
        # PrivatBank leaves the quotation marks of names bare, even at the start of a field.
        grid = build_grid(map(_fields, re.split(r"\r\n?|\n", content)), UPLOAD_LIMITS)
        grid.separator = ";"
        if not find_header(grid):
            raise
        return [grid]


def _fields(line: str) -> list[str]:
    return [quoted.replace('""', '"') or bare for quoted, bare in _FIELD.findall(line)]


def _parse_day(cell: Cell, habits: Habits) -> date:
    """With or without a time of day."""
    if isinstance(cell, datetime):
        return cell.date()
    try:
        return parse_date(cell, habits)
    except BadCell as refusal:
        try:
            return kyiv_date(parse_instant(cell, habits))
        except BadCell as other:
            if other.code == "ambiguous_time":
                return parse_date(re.split("[ T]", plain(cell))[0], habits)
            raise refusal from None


class _Sheet:
    def __init__(self, grid: Grid, header: Header) -> None:
        check_header(grid, header)
        self.grid, self.header, self.columns = grid, header, header.columns
        self.habits = Habits(grid.cells, separator=grid.separator)
        self.faults: list[Fault] = []

    def statements(self) -> list[Statement]:
        accounts: dict[tuple[Party, str], list[Entry]] = defaultdict(list)
        for row, entry in self._entries():
            account = clean_account(self._code(row, "own_account"))
            owner = Party(account=account, edrpou=clean_code(self._code(row, "own_edrpou")))
            currency = self._code(row, "currency").upper().rstrip(".")
            accounts[owner, _CURRENCIES.get(currency, currency)].append(entry)
        if self.faults:
            raise unreadable(self.faults)
        return [
            Statement(owner=owner, currencies=(currency,), entries=tuple(entries))
            for (owner, currency), entries in accounts.items()
        ]

    def _entries(self) -> Iterator[tuple[int, Entry]]:
        turnover = 0
        for row in self.grid.filled_rows():
            if len(self.faults) > MAX_FAULTS:
                return
            if row <= self.header.row or dict(names_in(self.grid, row)) == self.columns:
                continue
            first = words(next(iter(self.grid.row(row).values())))
            if first.partition(" ")[0] in _TOTALS:
                self._check_total(row, turnover)
            elif not self._is_remark(row) and (entry := self._entry(row)):
                turnover += entry.amount
                yield row, entry

    def _is_remark(self, row: int) -> bool:
        """Such as a signature under the table."""
        telling = ("currency", "date", "amount", "debit", "credit")
        return len(self.grid.row(row)) <= 3 and not any(self._text(row, name) for name in telling)

    def _check_total(self, row: int, turnover: int) -> None:
        has_sum = any(self._text(row, name) for name in ("amount", "debit", "credit"))
        if has_sum and (total := self._amount(row)) != turnover and not self.faults:
            message = _("The total is %(total)s, but the entries above it come to %(sum)s.")
            self._fault(
                "does_not_add_up", message % {"total": formats.uah(total), "sum": formats.uah(turnover)}, row
            )

    def _entry(self, row: int) -> Entry | None:
        sums = ("debit", "credit") if "debit" in self.columns else ("amount",)
        if self.grid.widths[row] <= max(self.columns[name] for name in (*sums, "purpose")):
            self._fault("row_cut_short", _("The row is cut short. Export the statement again."), row)
            return None
        for name in ("own_account", "currency", "date"):
            if not self._text(row, name):
                self._fault("empty_cell", _("The cell is empty."), row, name)
        if not any(self._text(row, name) for name in sums):
            self._fault("empty_cell", _("The entry has no sum."), row, sums[0])
        elif len(sums) == 2 and all(self._parsed(row, name, _UNSIGNED) for name in sums):
            self._fault("two_sums", _("The entry has both a debit and a credit."), row, sums[0])
        amount, day = self._amount(row), self._parsed(row, "date", _parse_day)
        party = Party(
            name=self._text(row, "name"),
            edrpou=clean_code(self._code(row, "edrpou")),
            account=clean_account(self._code(row, "account")),
        )
        return day and Entry(
            amount=amount,
            date=day,
            source=TABLE,
            counterparty=party,
            purpose=self._purpose(row),
            document=self._code(row, "document"),
            document_date=self._parsed(row, "document_date", _parse_day),
        )

    def _amount(self, row: int) -> int:
        if "debit" not in self.columns:
            return self._parsed(row, "amount", _SIGNED) or 0
        return (self._parsed(row, "credit", _UNSIGNED) or 0) - (self._parsed(row, "debit", _UNSIGNED) or 0)

    def _purpose(self, row: int) -> str:
        """Banks don't quote it, so each semicolon in it starts a cell that the header doesn't have."""
        first, grid = self.columns["purpose"], self.grid
        last = first + max(grid.widths[row] - grid.widths[self.header.row], 0)
        if first == max(grid.row(self.header.row)):
            last = grid.widths[row]
        return one_line("; ".join(plain(cell) for at, cell in grid.row(row).items() if first <= at <= last))

    def _cell(self, row: int, name: str) -> Cell:
        return self.grid.cells[self.grid.ids[row, self.columns[name]]] if name in self.columns else ""

    def _text(self, row: int, name: str) -> str:
        return one_line(plain(self._cell(row, name)))

    def _code(self, row: int, name: str) -> str:
        """As the bank wrote it, where a spreadsheet has since taken it for a number."""
        text = self._text(row, name)
        if _GROUPED.fullmatch(text) and name != "document":
            return re.sub(r"\D", "", text)
        if rounded := _WITH_EXPONENT.fullmatch(text):
            if len(rounded[2]) == int(rounded[3]):
                return rounded[1] + rounded[2]
            message = _("A spreadsheet has rounded this code to “%s”. Upload the file as the bank gave it.")
            self._fault("rounded_code", message % text, row, name)
        return whole[1] if (whole := _WITH_POINT.fullmatch(text)) else text

    def _parsed(self, row: int, name: str, parse: Parser) -> Any:
        try:
            return parse(self._cell(row, name), self.habits) if self._text(row, name) else None
        except BadCell as refusal:
            self._fault(refusal.code, refusal.message, row, name)
            return None

    def _fault(self, code: str, message: str, row: int, name: str = "") -> None:
        self.faults.append(self.grid.fault(code, message, row, self.columns.get(name)))
