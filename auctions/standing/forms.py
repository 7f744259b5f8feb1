from collections.abc import Callable, Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from auctions.rules.bands import MOST_BANDS, Band, Days, band_faults
from auctions.rules.wall_clock import CLOCK_HOURS
from auctions.standing.sealing import Terms
from core.rules.amounts import uah_text
from core.rules.i18n import is_ukrainian
from core.rules.plant import Fuel
from core.tables import BadCell, parse_mw, parse_price

SPARE_ROWS = 3
_CELL_AT_FAULT = {"invalid_hour": "last_hour", "invalid_price": "price", "invalid_volume_mw": "volume_mw"}


class FigureCell(forms.CharField):
    def __init__(self, parse: Callable[[str], int], *, inputmode: str) -> None:
        self.parse = parse
        super().__init__(
            max_length=50, widget=forms.TextInput({"inputmode": inputmode, "autocomplete": "off"})
        )

    def clean(self, value: Any) -> int | None:
        text = super().clean(value)
        try:
            return self.parse(text) if text else None
        except BadCell as error:
            raise forms.ValidationError(error.message) from error


def _hour(ends: bool) -> forms.Field:
    choices = [(hour, f"{hour - (not ends):02d}:00") for hour in range(1, CLOCK_HOURS + 1)]
    return forms.TypedChoiceField(choices=choices, coerce=int, initial=CLOCK_HOURS if ends else 1)


class StandingOfferForm(forms.Form):
    """A row for each band, and a few to spare. One without a price and a volume is passed over."""

    def __init__(self, *args: Any, terms: Terms | None, fuels: Sequence[Fuel]) -> None:
        super().__init__(*args)
        self.fields["fuel"] = forms.ChoiceField(
            label=_("Fuel"),
            choices=[(fuel.value, fuel.label) for fuel in fuels],
            initial=terms.fuel if terms else fuels[0].value if len(fuels) == 1 else None,
            widget=forms.RadioSelect,
        )
        bands = terms.bands if terms else []
        wants_more = self.data.get("change") == "more"
        typed = [
            row
            for row in range(1, MOST_BANDS + 1)
            if any(self._typed(row)) or (wants_more and f"days-{row}" in self.data)
        ]
        self.numbers = range(1, min(max([len(bands), *typed]) + SPARE_ROWS, MOST_BANDS) + 1)
        for row in self.numbers:
            self._add_row(row)
        if self.is_bound:
            # A row that has just been added was not posted, and would show its list's first hour.
            ends = {f"last_hour-{row}": str(CLOCK_HOURS) for row in self.numbers}
            self.data = {**ends, **dict(self.data.items())}
        for row, band in enumerate(bands, 1):
            price = uah_text(band.price).replace(".", "," if is_ukrainian() else ".")
            shown = band._asdict() | {"days": band.days.value, "price": price}
            self.initial.update({f"{name}-{row}": value for name, value in shown.items()})

    def _typed(self, row: int) -> list[str]:
        return [self.data.get(f"{name}-{row}", "").strip() for name in ("price", "volume_mw")]

    def _add_row(self, row: int) -> None:
        fields = [
            forms.ChoiceField(choices=[(days.value, days.label) for days in Days]),
            _hour(ends=False),
            _hour(ends=True),
            FigureCell(parse_price, inputmode="decimal"),
            FigureCell(parse_mw, inputmode="numeric"),
        ]
        for name, heading, field in zip(Band._fields, self.headings, fields, strict=True):
            field.label = field.widget.attrs["aria-label"] = f"{heading}, {_('row %s') % row}"
            field.required = any(self._typed(row))
            self.fields[f"{name}-{row}"] = field

    @property
    def headings(self) -> list[str]:
        return [_("Days"), _("From the hour"), _("Until the hour"), _("Price, UAH/MW"), _("Volume, MW")]

    def rows(self) -> list[list[tuple[str, forms.BoundField]]]:
        columns = list(zip(self.headings, Band._fields, strict=True))
        return [[(heading, self[f"{name}-{row}"]) for heading, name in columns] for row in self.numbers]

    def clean(self) -> None:
        if self.errors:
            return
        bands = []
        for row in filter(lambda row: any(self._typed(row)), self.numbers):
            days, *figures = (self.cleaned_data[f"{name}-{row}"] for name in Band._fields)
            bands.append(Band(Days(days), *figures))
            # Here, since the service doesn't know of the empty rows between, and would miscount.
            for fault in band_faults(bands[-1:]):
                self.add_error(f"{_CELL_AT_FAULT[fault.code]}-{row}", fault.message)
        self.cleaned_data["terms"] = Terms(self.cleaned_data["fuel"], bands)
