"""All that a trader has typed for the company's units. It travels in the page, and `drafts` keeps it sealed."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, Self

import orjson
from django.utils.translation import gettext as _

from auctions.offers.entry.desk import Desk
from auctions.offers.review import Draft, review
from auctions.rules.offer_cells import Cells, cells_of, read_cells
from auctions.rules.offer_checks import Hour, tidy
from auctions.rules.step_json import steps_to_json
from core.rules.refusals import BadInput, Fault
from core.rules.trading_time import TradingHour
from core.tables.limits import MAX_CELL_LENGTH, MAX_COLUMNS

# The faults of a step that the grid has no cell for.
OFF_THE_GRID = {"hour_not_in_auction", "no_such_hour", "too_many_steps"}


@dataclass
class Sheet:
    fuel: str
    cells: Cells
    serial: int
    """Of the version in force when the typing began; 0 if there was none."""
    began_as: str = ""
    """A digest of the fuel and steps that it had then."""
    is_touched: bool = False
    """For the browser, which brings back only such a sheet after Back or Reload."""

    @property
    def is_empty(self) -> bool:
        return not any(text.strip() for row in self.cells.values() for text in row)

    def draft(self, code: str) -> Draft:
        return Draft(code, self.fuel, *read_cells(self.cells))

    def digest(self, code: str) -> str:
        return _digest(self.draft(code))

    def as_json(self) -> dict[str, Any]:
        return {**vars(self), "cells": {hour_key(hour): row for hour, row in self.cells.items()}}


def _digest(draft: Draft) -> str:
    """However the figures were spelled, and in whatever order."""
    content = [draft.fuel, steps_to_json(sorted(draft.steps)), len(draft.unread)]
    return hashlib.sha256(orjson.dumps(content)).hexdigest()


@dataclass
class Workbook:
    desk: Desk
    sheets: dict[str, Sheet]

    @classmethod
    def in_force(cls, desk: Desk) -> Self:
        book = cls(desk, {})
        for code in desk.admitted:
            book.sheet(code)
        return book

    @classmethod
    def loads(cls, desk: Desk, text: str) -> Self:
        try:
            sheets = {code: read_sheet(**sheet) for code, sheet in orjson.loads(text).items()}
        except (AttributeError, TypeError, ValueError):
            # From nothing, because the error may quote a price.
            raise BadInput("damaged_form", _("The form came back damaged, and nothing was sent.")) from None
        desk.require_seats(sheets)
        return cls(desk, sheets)

    @classmethod
    def of_drafts(cls, desk: Desk, drafts: Sequence[Draft]) -> Self:
        """Steps that the grid has no cell for are refused."""
        desk.require_seats(draft.unit_code for draft in drafts)
        book = cls(desk, {})
        for draft in drafts:
            admission = desk.seats[draft.unit_code].admission
            misfits = [
                each for each in review(desk.auction, admission, draft).faults if each.code in OFF_THE_GRID
            ]
            if faults := [*admission.obstacles, *draft.unread, *misfits]:
                raise BadInput("draft_rejected", _("The draft was not saved."), faults=faults)
            sheet = book.sheet(draft.unit_code)
            sheet.fuel, sheet.cells, sheet.is_touched = draft.fuel, cells_of(tidy(draft.steps)), True
        return book

    def dumps(self) -> str:
        return orjson.dumps({code: sheet.as_json() for code, sheet in self.sheets.items()}).decode()

    def sheet(self, code: str) -> Sheet:
        if code not in self.sheets:
            seat = self.desk.seats[code]
            limits = seat.admission.limits
            # Only a suggestion: the form and the preview both show the fuel.
            designed_for = next((fuel.value for fuel in limits.fuels if fuel.value == limits.design_fuel), "")
            fuel, offer = self.desk.usual_fuel(code) or designed_for, self.desk.in_force(code)
            steps = offer.steps if offer else []
            self.sheets[code] = Sheet(fuel, cells_of(steps), seat.serial, _digest(Draft(code, fuel, steps)))
        return self.sheets[code]

    def is_changed(self, code: str) -> bool:
        return self.sheets[code].digest(code) != self.sheets[code].began_as

    def is_overtaken(self, code: str) -> bool:
        """Whether its offer was changed or taken back since the typing began."""
        return self.sheets[code].serial != self.desk.seats[code].serial

    def catch_up(self) -> list[Fault]:
        """Each overtaken unit that this person left alone starts again from what is in force now."""
        message = _(
            "Its offer was changed or taken back after you began. You didn't change it, so the form now shows what is in force."
        )
        behind = [
            code
            for code, sheet in self.sheets.items()
            if self.is_overtaken(code)
            and (not self.is_changed(code) or (sheet.is_empty and not sheet.serial))
        ]
        order = list(self.sheets)
        self.sheets = {code: sheet for code, sheet in self.sheets.items() if code not in behind}
        self.sheets = {code: self.sheet(code) for code in order}
        return [Fault(code="caught_up", message=message, unit=code) for code in behind]

    @property
    def hours(self) -> list[TradingHour]:
        """The auction's, and any typed ones that an amendment has since taken out of it."""
        typed = {hour for sheet in self.sheets.values() for hour, row in sheet.cells.items() if any(row)}
        return sorted(map(TradingHour._make, typed | {need[:2] for need in self.desk.auction.need}))

    def drafts(self) -> list[Draft]:
        """Of the units that this person has changed."""
        typed = (sheet.draft(code) for code, sheet in self.sheets.items() if not sheet.is_empty)
        return [draft for draft in typed if _digest(draft) != self.sheets[draft.unit_code].began_as]

    def warnings(self) -> list[Fault]:
        warnings = []
        for code, sheet in self.sheets.items():
            serial = self.desk.seats[code].serial
            if serial and sheet.is_empty:
                message = _(
                    "Nothing is typed for this unit, so version %s stays in force. To take it back, withdraw it."
                )
                warnings.append(Fault(code="unit_left_empty", message=message % serial, unit=code))
        return warnings


def hour_key(hour: Hour) -> str:
    return f"{hour[0]} {hour[1]}"


def read_sheet(fuel: Any, cells: Any, serial: Any, began_as: Any = "", is_touched: Any = False) -> Sheet:
    if not isinstance(serial, int):
        raise ValueError
    return Sheet(
        str(fuel),
        {_hour(key): _row(row) for key, row in cells.items()},
        serial,
        str(began_as),
        bool(is_touched),
    )


def _hour(key: str) -> TradingHour:
    day, number = key.split()
    hour = TradingHour(date.fromisoformat(day), int(number))
    if not hour.exists:
        raise ValueError
    return hour


def _row(row: Any) -> list[str]:
    if not isinstance(row, list) or len(row) > MAX_COLUMNS or not all(isinstance(text, str) for text in row):
        raise ValueError
    # The mark keeps what is left of an overlong text from being read as a number.
    return [text if len(text) <= MAX_CELL_LENGTH else f"{text[:MAX_CELL_LENGTH]}…" for text in row]
