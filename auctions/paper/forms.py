from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from auctions.paper.models import Cause, Envelope, Representative
from auctions.paper.sheets import Sheet
from auctions.rules.steps import HourNeed, Step
from auctions.rules.tables import read_offer_steps
from core.files.kinds import RECORDING, TABLE
from core.rules import formats
from core.rules.amounts import uah_text
from core.rules.plant import Fuel
from core.rules.refusals import BadInput, Fault
from core.web.forms import DayField, InstantField, TextField, UploadField
from providers.register.models import Standing, Unit
from providers.register.selectors import reserve_providers

# A longer auction, or an hour with more steps, is entered as a table.
MOST_HOURS_TYPED = 75
STEPS_TYPED = 3


class RepresentativeForm(forms.Form):
    provider = forms.ModelChoiceField(
        reserve_providers().filter(standing=Standing.REGISTERED),
        label=_("Provider"),
        empty_label=_("Choose the provider"),
    )
    name = forms.CharField(label=_("Representative's full name"), max_length=200)
    authority = forms.CharField(
        label=_("Document of authority"),
        max_length=300,
        help_text=_(
            "The certified power of attorney or job description that you saw, with its number and date."
        ),
    )
    passport_seen = forms.BooleanField(
        label=_("I have seen this person's Ukrainian passport"),
        required=False,
        help_text=_("Don't write its number anywhere."),
    )


class EnvelopeForm(forms.Form):
    unit = forms.ModelChoiceField(
        Unit.objects.none(), label=_("Unit named on the envelope"), widget=forms.RadioSelect
    )
    handed_in_at = InstantField(
        label=_("Time of hand-in"), required=False, help_text=_("Leave it empty for this moment.")
    )

    def __init__(self, *args: Any, representative: Representative, **options: Any) -> None:
        super().__init__(*args, **options)
        # Seconds decide ties.
        self.fields["handed_in_at"].widget.attrs["step"] = 1
        units: Any = self.fields["unit"]
        units.queryset = Unit.objects.filter(provider=representative.provider_id)
        if len(units.queryset) == 1:
            units.initial = units.queryset[0]
        units.label_from_instance = lambda unit: f"{unit.code} · {unit.name}"


class ConditionForm(forms.Form):
    damage = TextField(
        label=_("Damage to the envelope"),
        required=False,
        help_text=_("Leave it empty if the envelope is intact."),
    )


class StepsForm(forms.Form):
    """An offer's steps as a table, pasted or uploaded."""

    cells = forms.CharField(
        label=_("Steps as a table"),
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 6, "spellcheck": "false", "autocomplete": "off"}),
        help_text=_("Paste or type them with their headers: date, hour, price and volume."),
    )
    file = UploadField(
        TABLE, label=_("Steps as a file"), required=False, help_text=_("It replaces the table above.")
    )

    @property
    def has_table(self) -> bool:
        return bool(self.cleaned_data.get("file") or self.cleaned_data.get("cells", "").strip())

    def source(self) -> bytes | str:
        file = self.cleaned_data["file"]
        if not file:
            return self.cleaned_data["cells"]
        file.seek(0)
        return file.read()

    def steps_of(self, codes: Sequence[str]) -> dict[str, list[Step]]:
        return read_offer_steps(self.source(), unit_codes=codes, default_unit=None if codes[1:] else codes[0])


class SheetForm(StepsForm):
    """With a grid to type a short auction's sheet into. Entering it again starts from the table instead."""

    is_signed = forms.BooleanField(
        label=_("The sheet is signed by the head or an authorised person"), required=False
    )
    signer_name = forms.CharField(label=_("Signer's full name on the sheet"), max_length=200, required=False)
    sheet_date = DayField(label=_("Date on the sheet"), required=False)
    fuel = forms.ChoiceField(
        label=_("Fuel named in the offer"), choices=Fuel.choices, widget=forms.RadioSelect
    )

    MARKS = ("is_signed", "signer_name", "sheet_date")

    def __init__(self, *args: Any, envelope: Envelope, sheet: Sheet | None, **options: Any) -> None:
        super().__init__(*args, **options)
        need = envelope.auction.need
        self._hours: Sequence[HourNeed] = need if len(need) <= MOST_HOURS_TYPED and not envelope.entry else []
        if sheet:
            rows = [(day, hour, uah_text(price), volume) for day, hour, price, volume in sheet.steps]
            self.initial = {name: getattr(envelope, name) for name in self.MARKS}
            self.initial |= {"fuel": sheet.fuel, "cells": tab_separated([Step._fields, *rows])}

    @property
    def grid(self) -> list[tuple[HourNeed, list[dict[str, str]]]]:
        return [(hour, list(self._inputs(hour))) for hour in self._hours]

    def _inputs(self, hour: HourNeed) -> Iterator[dict[str, str]]:
        for step in range(1, STEPS_TYPED + 1):
            for column, title in (("price", _("Price %s")), ("volume", _("Volume %s"))):
                name = f"{column}-{hour.date}-{hour.hour}-{step}"
                label = f"{formats.day(hour.date)}, {hour.hour}: {title % step}"
                value = " ".join(self.data.get(name, "").split())
                yield {
                    "name": name,
                    "column": f"{column} {step}",
                    "title": title % step,
                    "label": label,
                    "value": value,
                }

    @property
    def is_typed(self) -> bool:
        return any(cell["value"] for _hour, cells in self.grid for cell in cells)

    def clean(self) -> None:
        if self.is_typed == self.has_table and "file" not in self.errors:
            self.add_error(
                "cells", _("Give the steps in one way: typed into the grid, as a table, or as a file.")
            )

    def source(self) -> bytes | str:
        if not self.is_typed:
            return super().source()
        grid = self.grid
        header = ["date", "hour", *(cell["column"] for cell in grid[0][1])]
        return tab_separated(
            [header, *([*hour[:2], *(cell["value"] for cell in cells)] for hour, cells in grid)]
        )

    def steps_of(self, codes: Sequence[str]) -> dict[str, list[Step]]:
        try:
            return super().steps_of(codes)
        except BadInput as refusal:
            if not self.is_typed:
                raise
            raise BadInput(refusal.code, refusal.message, faults=map(self._in_grid, refusal.faults)) from None

    def _in_grid(self, fault: Fault) -> Fault:
        """The grid's rows are known by their hours. Row 1 was the header."""
        if not fault.row or fault.row < 2:
            return fault
        day, hour, _volume = self._hours[fault.row - 2]
        return replace(fault, row=None, column=None, date=day, hour=hour)


def tab_separated(rows: Sequence[Sequence[object]]) -> str:
    return "\n".join("\t".join(map(str, row)) for row in rows)


class ConfirmationForm(forms.Form):
    entry = forms.IntegerField(widget=forms.HiddenInput)


class RejectionForm(forms.Form):
    cause = forms.ChoiceField(label=_("Cause of rejection"), choices=Cause.choices, widget=forms.RadioSelect)
    note = TextField(
        label=_("Note on the cause"),
        required=False,
        help_text=_("It will be published. Don't quote prices or volumes."),
    )


class RecordingForm(forms.Form):
    file = UploadField(RECORDING, label=_("Film or photographs"))


class FinishForm(forms.Form):
    remarks = TextField(
        label=_("Remarks for the protocol"),
        required=False,
        help_text=_(
            "Such as the information that you asked of those present. Don't quote prices or volumes."
        ),
    )
