"""The form in which an offer is typed. Without JavaScript it shows one unit's day; with it, the grid."""

from datetime import date
from typing import Any

from django.http import QueryDict
from django.utils.translation import gettext as _

from auctions.offers.entry.context import Context
from auctions.offers.entry.desk import Desk
from auctions.offers.entry.drafts import restore_draft
from auctions.offers.entry.sources import (
    copy_offer,
    named_days,
    offer_subject,
    read_offer_table,
    require_auctions_days,
    uploaded,
)
from auctions.offers.entry.workbook import OFF_THE_GRID, Workbook
from auctions.offers.review import Draft, review
from auctions.rules.offer_cells import cells_of, copied_hours
from auctions.rules.repricing import Repricing, repriced
from auctions.rules.steps import MAX_STEPS_PER_HOUR, Step
from core.files.kinds import TABLE
from core.layouts.dialog import ASK, Dialog
from core.rules import formats
from core.rules.refusals import BadInput, Fault, Forbidden
from core.web.access import Request

OFFERS_TO_COPY = 50


class Editor:
    def __init__(self, desk: Desk, fields: QueryDict) -> None:
        self.desk, self.fields = desk, fields
        carried = fields.get("workbook")
        self.book = Workbook.in_force(desk) if carried is None else Workbook.loads(desk, carried)
        if not self.book.sheets:
            obstacles = [fault for seat in desk.seats.values() for fault in seat.admission.obstacles]
            raise Forbidden(
                "not_admitted", _("None of your units is admitted to this auction."), faults=obstacles
            )
        self.restored = restore_draft(self.book) if carried is None else {}
        self.market = Context(desk)
        self.pasted, self.notes = fields.get("pasted", ""), fields.getlist("note")
        self.clears_other_days = "clear_other_days" in fields
        self.days = sorted({hour.date for hour in self.book.hours})
        for code, sheet in self.book.sheets.items():
            fuel = fields.get(f"fuel-{code}", sheet.fuel)
            sheet.fuel, sheet.is_touched = fuel, sheet.is_touched or fuel != sheet.fuel
        # What is acted on is the unit and day that the page showed, even if another is chosen to show next.
        self._turn_to(fields.get("shown") or fields.get("unit", ""))
        if "shown" in fields:
            self._take_typed_day()

    def _turn_to(self, place: str) -> None:
        """A place is a unit's code, and perhaps a day after it."""
        code, day, *_hour = [*place.split(), "", ""]
        self.unit = code if code in self.book.sheets else next(iter(self.book.sheets))
        self.day: date = next((known for known in self.days if str(known) == day), self.days[0])

    def _take_typed_day(self) -> None:
        code, _space, day = self.fields.get("shown", "").partition(" ")
        for hour in self.book.hours:
            if (code, day) == (self.unit, str(hour.date)) and f"hour-{hour.hour}" in self.fields:
                self.book.sheets[code].cells[hour] = self.fields.getlist(f"hour-{hour.hour}")

    def act(self, action: str) -> None:
        sheet = self.book.sheets[self.unit]
        sheet.is_touched |= action in ("repeat", "clear", "copy", "reprice")
        if place := self.fields.get("go"):
            self._turn_to(place)
        elif action == "show":
            self._turn_to(f"{self.fields.get('unit')} {self.fields.get('day')}")
        elif action == "repeat":
            sheet.cells = copied_hours(sheet.cells, [self.day], self.book.hours)
        elif action == "clear":
            sheet.cells = {}
        elif action == "copy":
            offers = {str(version.pk): version for version in self.desk.latest_to_copy(OFFERS_TO_COPY)}
            if (version := offers.get(self.fields.get("earlier", ""))) is None:
                raise BadInput("no_offer", _("Choose an offer to copy. It must still be in force."))
            sheet.cells = cells_of(copy_offer(self.desk, version))
        elif action == "reprice":
            is_percentage = self.fields.get("change_in") != "uah"
            sheet.cells = repriced(
                sheet.cells, Repricing.read(self.fields.get("change", ""), is_percentage=is_percentage)
            )
        elif action == "spread":
            self._spread(self.fields.getlist("copy_to"))

    def _spread(self, ticked: list[str]) -> None:
        codes = [code for code in self.book.sheets if code in ticked and code != self.unit]
        if not codes:
            raise BadInput("required", _("Tick the units to copy to."))
        for code in codes:
            self.book.sheets[code].cells = dict(self.book.sheets[self.unit].cells)
            self.book.sheets[code].is_touched = True
        self.notes = [_("Copied to %s.") % ", ".join(codes)]

    def read_table(self, request: Request) -> None:
        """Each unit that has steps in the table gets them for the days that the table has."""
        upload, pasted = request.FILES.get("file"), self.pasted if self.pasted.strip() else None
        if upload is not None and pasted:
            raise BadInput("two_tables", _("Give either pasted cells or a file, not both."))
        dialog = Dialog(request, {"offer": pasted if upload is None else uploaded(upload)})
        if not dialog.sources:
            if ASK in request.POST:
                raise BadInput("required", _("Choose a file, or paste the table."))
            return
        table = dialog.read(
            offer_subject(self.desk, unit=self.unit),
            lambda source, answers: read_offer_table(
                self.desk, source, unit=self.unit, choices=answers.choices
            ),
        )
        require_auctions_days(self.desk, table)
        drafts = [Draft(code, self.book.sheet(code).fuel, own) for code, own in table.steps.items()]
        faults = [fault for draft in drafts for fault in self._faults(draft)]
        if any(fault.code in OFF_THE_GRID for fault in faults):
            raise BadInput("offer_rejected", _("The table doesn't fit this auction."), faults=faults)
        accounts = [self._take(code, own, table.days[code]) for code, own in table.steps.items()]
        self.pasted, self.notes = "", [*accounts, *map(str, table.notes)]
        if self.unit not in table.steps:
            self.unit = next(iter(table.steps))

    def _take(self, code: str, steps: list[Step], days: set[date]) -> str:
        """Gives an account of it."""
        sheet, account = self.book.sheet(code), _account_of(code, steps)
        others = {hour: row for hour, row in sheet.cells.items() if hour[0] not in days and any(row)}
        sheet.cells = ({} if self.clears_other_days else others) | cells_of(
            step for step in steps if step.volume_mw
        )
        sheet.is_touched = True
        if not others:
            return account
        fate = (
            _("The other days are cleared: %s.")
            if self.clears_other_days
            else _("The other days are kept: %s.")
        )
        return f"{account} {fate % named_days({day for day, _hour in others})}"

    def catch_up(self) -> None:
        self.notes += map(str, self.book.catch_up())

    def _faults(self, draft: Draft) -> list[Fault]:
        return review(self.desk.auction, self.desk.seats[draft.unit_code].admission, draft).faults

    def context(self) -> dict[str, Any]:
        cells = self.book.sheets[self.unit].cells
        need = {(day, hour): volume_mw for day, hour, volume_mw in self.desk.auction.need}
        rows = {hour: cells.get(hour, []) for hour in self.book.hours if hour.date == self.day}
        used = max((at // 2 + 1 for row in rows.values() for at, text in enumerate(row) if text), default=0)
        steps = max(used, min(used + 2, MAX_STEPS_PER_HOUR))
        recent, sold = self.market.recent, self.market.sold_mw[self.unit]
        return {
            "editor": self,
            "units": [
                (code, sheet, self.desk.seats[code], self.market.cost_prices[code])
                for code, sheet in self.book.sheets.items()
            ],
            "steps": range(1, steps + 1),
            "all_steps": range(1, MAX_STEPS_PER_HOUR + 1),
            "rows": [
                (hour, need.get(hour), recent.get(hour), sold.get(hour), _pairs(row, steps))
                for hour, row in rows.items()
            ],
            "offers_to_copy": self.desk.latest_to_copy(OFFERS_TO_COPY),
            "saved_at": max(self.restored.values(), default=None),
            "table_kind": TABLE,
        }


def _account_of(code: str, steps: list[Step]) -> str:
    days = {"first": formats.day(steps[0].date), "last": formats.day(steps[-1].date)}
    return _("%(unit)s: steps read: %(count)s, for %(first)s – %(last)s.") % {
        "unit": code,
        "count": len(steps),
        **days,
    }


def _pairs(row: list[str], count: int) -> list[tuple[str, str]]:
    texts = (row + [""] * 2 * count)[: 2 * count]
    return list(zip(texts[::2], texts[1::2], strict=True))
