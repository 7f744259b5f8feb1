"""The need as a form of days by hours, which every other way of giving it fills for a last look."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from django import forms

from auctions.details.forms import ReasonForm
from auctions.rules.steps import HourNeed
from core.rules import formats
from core.rules.i18n import _
from core.rules.refusals import BadInput
from core.rules.trading_time import FIRST_DATE, LAST_DATE, TradingHour, days_from, month_later, trading_hours
from core.tables import BadCell, parse_mw


class VolumeCell(forms.CharField):
    def clean(self, value: Any) -> int | None:
        text = super().clean(value)
        try:
            return parse_mw(text) if text else None
        except BadCell as error:
            raise forms.ValidationError(error.message) from error


class NeedGrid(forms.Form):
    """An empty cell is an hour that the auction doesn't buy."""

    def __init__(
        self, *args: Any, period: tuple[date, date] | None, need: Sequence[HourNeed] = (), is_amendment: bool
    ) -> None:
        super().__init__(*args)
        self.initial = {_name(day, hour): volume for day, hour, volume in need}
        self.days = days_from(*period) if period else []
        self.hours = trading_hours(*period) if period else []
        for day, hour in self.hours:
            label = f"{formats.day(day)}, {_('hour %s') % hour}"
            widget = forms.TextInput({"inputmode": "numeric", "aria-label": label, "autocomplete": "off"})
            self.fields[_name(day, hour)] = VolumeCell(label=label, required=False, widget=widget)
        if is_amendment:
            self.fields["reason"] = ReasonForm().fields["reason"]

    @staticmethod
    def posted_period(data: Any) -> tuple[date, date] | None:
        try:
            first, last = date.fromisoformat(data["first_date"]), date.fromisoformat(data["last_date"])
        except (KeyError, ValueError):
            return None
        return (
            (first, last) if FIRST_DATE <= first <= last <= LAST_DATE and last < month_later(first) else None
        )

    @property
    def columns(self) -> range:
        return range(1, max(hour for _day, hour in self.hours) + 1)

    def rows(self) -> Iterator[tuple[date, list[forms.BoundField | None]]]:
        columns = self.columns
        for day in self.days:
            yield day, [self[_name(day, hour)] if TradingHour(day, hour).exists else None for hour in columns]

    def need(self) -> list[HourNeed]:
        volumes = [(hour, self.cleaned_data[_name(*hour)]) for hour in self.hours]
        return [HourNeed(*hour, volume) for hour, volume in volumes if volume is not None]

    def with_days_of(self, table: Sequence[HourNeed]) -> list[HourNeed]:
        """The table's days, and the others as they were typed."""
        days, faulty = {each.date for each in table}, set(self.errors)
        kept = [hour for hour in self.hours if hour.date not in days]
        if any(_name(*hour) in faulty for hour in kept):
            raise BadInput(
                "invalid", _("Nothing was pasted. Mend the cells that are marked, and paste again.")
            )
        volumes = [(hour, self.cleaned_data[_name(*hour)]) for hour in kept]
        return sorted([*table, *(HourNeed(*hour, volume) for hour, volume in volumes if volume is not None)])


def _name(day: date, hour: int) -> str:
    return f"mw-{day}-{hour}"
