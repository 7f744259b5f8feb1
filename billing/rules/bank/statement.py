"""A bank statement, whichever format it came in. Amounts are kopecks, and money that comes in is positive."""

import re
from dataclasses import dataclass
from datetime import date as Date  # noqa: N812 - a field below is called `date`

from core.tables.texts import folded

HRYVNIA = "UAH"
CAMT, TABLE = "camt", "table"


@dataclass(frozen=True, kw_only=True)
class Party:
    name: str = ""
    edrpou: str = ""
    account: str = ""


@dataclass(frozen=True, kw_only=True)
class Entry:
    amount: int
    date: Date
    """The day on which the bank booked it."""
    source: str = CAMT
    counterparty: Party = Party()
    purpose: str = ""
    document: str = ""
    """The payer's number for it: a table's document number, or the end-to-end id."""
    document_date: Date | None = None
    bank_references: tuple[str, ...] = ()
    batch: str = ""
    """The id of the payer's order that it belongs to."""
    is_reversal: bool = False
    parts: tuple["Entry", ...] = ()
    """The transfers that the bank booked as this one sum."""


@dataclass(frozen=True, kw_only=True)
class Statement:
    number: str = ""
    owner: Party
    currencies: tuple[str, ...]
    """All that the account, its balances and its entries are in."""
    opening: int | None = None
    closing: int | None = None
    entries: tuple[Entry, ...]
    """Only those that the bank has booked."""
    pending: int = 0
    """How many others there were."""

    @property
    def credits(self) -> int:
        return sum(entry.amount for entry in self.entries if entry.amount > 0)

    @property
    def debits(self) -> int:
        return -sum(entry.amount for entry in self.entries if entry.amount < 0)

    @property
    def adds_up(self) -> bool | None:
        """None where it has no balances to tell by."""
        if self.opening is None or self.closing is None:
            return None
        return self.opening + self.credits - self.debits == self.closing

    @property
    def transfers(self) -> list[Entry]:
        """The entries that move money, with each batch taken apart."""
        return [part for entry in self.entries for part in entry.parts or [entry] if part.amount]


def clean_account(text: str) -> str:
    return folded(text).replace(" ", "")


def clean_code(text: str) -> str:
    """An EDRPOU code with the zeros that spreadsheets drop. Banks write only zeros for a party without one."""
    code = text.replace(" ", "")
    return code.zfill(8) if re.fullmatch(r"[0-9]{1,12}", code) and int(code) else ""


def same_account(one: str, other: str) -> bool:
    """A table may give the bare number with which a Ukrainian IBAN ends."""
    short, long = sorted((one, other), key=len)
    if short.isdecimal() and long.startswith("UA"):
        return short.lstrip("0") == long[10:].lstrip("0")
    return bool(one) and one == other
