"""Every "no" that the product says: a stable code, a sentence for people, and the clause behind it."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass
from datetime import date as Date  # noqa: N812 - a field below is called `date`
from typing import Any

from core.rules import formats
from core.rules.i18n import _


def with_clause(message: str, clause: str | None) -> str:
    if clause is None:
        return message
    return _("%(message)s (clause %(clause)s)") % {"message": message, "clause": clause}


@dataclass(frozen=True, kw_only=True)
class Fault:
    """One thing wrong with an input, and where it is. A warning has the same shape."""

    code: str
    message: str
    clause: str | None = None
    field: str | None = None
    sheet: str | None = None
    row: int | None = None
    column: str | None = None
    party: str | None = None
    unit: str | None = None
    date: Date | None = None
    hour: int | None = None

    @property
    def place(self) -> str:
        parts = [
            (self.sheet, _("sheet “%s”")),
            (self.row, _("row %s")),
            (self.column, _("column %s")),
            (self.party, "%s"),
            (self.unit, "%s"),
            (self.date and formats.day(self.date), "%s"),
            (self.hour, _("hour %s")),
        ]
        return ", ".join(pattern % value for value, pattern in parts if value is not None)

    @property
    def headline(self) -> str:
        return with_clause(self.message, self.clause)

    def __str__(self) -> str:
        return f"{self.place}: {self.headline}" if self.place else self.headline

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Fault":
        day: dict[str, Any] = {"date": Date.fromisoformat(stored["date"])} if "date" in stored else {}
        return cls(**stored | day)

    def as_json(self) -> dict[str, Any]:
        known = {name: value for name, value in asdict(self).items() if value is not None}
        return known | ({"date": self.date.isoformat()} if self.date else {})


class Refusal(Exception):
    """Raised before anything is saved, or inside the transaction that it rolls back."""

    status = 400

    def __init__(
        self, code: str, message: str, *, clause: str | None = None, faults: Iterable[Fault] = ()
    ) -> None:
        super().__init__(code, message)
        self.code, self.message, self.clause = code, str(message), clause
        self.faults = tuple(faults)

    @property
    def headline(self) -> str:
        return with_clause(self.message, self.clause)

    def __str__(self) -> str:
        return "\n  ".join([self.headline, *map(str, self.faults)])

    def as_json(self) -> dict[str, Any]:
        faults = [fault.as_json() for fault in self.faults]
        return {"code": self.code, "message": self.message, "clause": self.clause, "faults": faults}


class BadInput(Refusal):
    """What was sent is wrong; sending it again mended may succeed."""


class Forbidden(Refusal):
    """This person, company or unit may not do it."""

    status = 403


class OutOfOrder(Refusal):
    """The step comes too early, too late, or at the wrong stage."""

    status = 409


class TooLarge(Refusal):
    """A stated limit on size is passed."""

    status = 413


def required_text(text: str, *, field: str, message: str, clause: str | None = None) -> str:
    """The text without its outer spaces, which the Procedure doesn't allow to be empty."""
    if not text.strip():
        fault = Fault(code="required", message=message, field=field, clause=clause)
        raise BadInput("invalid", _("Something is missing."), faults=[fault])
    return text.strip()
