from collections.abc import Collection, Iterator, Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.layouts.answers import Answers, Subject
from core.tables import Choices, Counting
from core.tables.files.grid import column_letters
from core.tables.layout.choices import NOT_READ
from core.tables.layout.sketch import Sketch

COUNTINGS = {
    Counting.FROM_ONE: gettext_lazy("Numbers from 1: hour 1 is 00:00–01:00"),
    Counting.FROM_ZERO: gettext_lazy("Numbers from 0: hour 0 is 00:00–01:00"),
    Counting.ENDS: gettext_lazy("Times at which they end: 01:00 is 00:00–01:00"),
    Counting.STARTS: gettext_lazy("Times at which they start: 01:00 is 01:00–02:00"),
}
NO_HEADERS, AS_SHOWN = "data-", "shown"


class LayoutForm(forms.Form):
    """`asked` has the codes of the reader's questions; each of those that has an answer gets its field."""

    def __init__(
        self, *args: Any, subject: Subject, sketch: Sketch, asked: Collection[str], **options: Any
    ) -> None:
        super().__init__(*args, **options)
        self.subject, self.sketch = subject, sketch
        self.fields["shown"] = forms.CharField(required=False, strip=False, widget=forms.HiddenInput)
        if "repeated_hour" in asked:
            ways = {
                "clock": _("Two hours, as on the clock: number the later ones on to 25"),
                "written": _("One hour, as it is written"),
            }
            self._choice("repeated", _("The hour that is given twice is"), ways, forms.RadioSelect)
        if "other_meaning" in asked:
            self.fields["is_right"] = forms.BooleanField(
                label=_("It is the right table, whatever its title says"), required=False
            )
        if subject.scales:
            self._choice("scale", _("The figures are in"), subject.scales, forms.RadioSelect)
        countings = {
            AS_SHOWN: _("As the table shows"),
            **{each.value: str(label) for each, label in COUNTINGS.items()},
        }
        self._choice("counting", _("Hours are written as"), countings, forms.RadioSelect)
        if len(subject.units) > 1:
            units = {"": _("As the table shows"), **{code: code for code in subject.units}}
            self._choice("unit", _("With no unit column, the table is for"), units)
        if len(sketch.sheets) > 1:
            self._choice(
                "sheet", _("Sheet"), {"": _("Each one with these headings"), **{s: s for s in sketch.sheets}}
            )
        self._choice("first_row", _("Headings"), self._first_rows())
        for at in range(sketch.width):
            found = subject.columns.get(sketch.columns.get(at, ""), _("Not read"))
            names = {"": _("Auto: %s") % found, **subject.columns, NOT_READ: _("Not read")}
            label = _("Column %s") % column_letters(at)
            self._choice(f"column-{at}", label, names, forms.Select({"aria-label": label}))

    def _choice(self, name: str, label: str, choices: Mapping[str, Any], widget: Any = None) -> None:
        field = forms.ChoiceField(label=label, choices=list(choices.items()), widget=widget, required=False)
        field.is_one_of_two = True  # type: ignore[attr-defined]  # it always has an answer, so it isn't marked optional
        self.fields[name] = field

    def _first_rows(self) -> dict[str, str]:
        rows = {self.sketch.fingerprints[row]: row + 1 for row in reversed(self.sketch.rows)}
        firsts = sorted(rows.items(), key=lambda pair: pair[1])
        return {mark: _("In row %s") % row for mark, row in firsts} | {
            NO_HEADERS + mark: _("None: the data starts in row %s") % row for mark, row in firsts
        }

    def columns(self) -> list[tuple[str, forms.BoundField]]:
        return [(column_letters(at), self[f"column-{at}"]) for at in range(self.sketch.width)]

    def others(self) -> Iterator[forms.BoundField]:
        return (field for field in self.visible_fields() if not field.name.startswith("column-"))

    def answers(self) -> Answers:
        data = self.cleaned_data
        choices = Choices(
            sheet=data.get("sheet", ""),
            first_row=data["first_row"].removeprefix(NO_HEADERS),
            has_headers=not data["first_row"].startswith(NO_HEADERS),
            columns={at: name for at in range(self.sketch.width) if (name := data[f"column-{at}"])},
            counting=Counting(data["counting"]) if data["counting"] in COUNTINGS else None,
            repeats_hour={"clock": True, "written": False}.get(data.get("repeated", "")),
            unit=data.get("unit", ""),
        )
        scale = data["scale"] if data.get("scale") in list(self.subject.scales)[1:] else ""
        return Answers(choices=choices, scale=scale, is_right_table=data.get("is_right", False))


def initial_of(answers: Answers, subject: Subject, sketch: Sketch) -> dict[str, Any]:
    choices, row = answers.choices, min(sketch.rows) if sketch.header_row is None else sketch.header_row
    has_headers = choices.has_headers and sketch.header_row is not None
    return {
        "shown": sketch.sheet,
        "sheet": choices.sheet,
        "first_row": ("" if has_headers else NO_HEADERS) + sketch.fingerprints[row],
        "counting": choices.counting or AS_SHOWN,
        "repeated": {True: "clock", False: "written", None: None}[choices.repeats_hour],
        "unit": choices.unit,
        "scale": answers.scale or next(iter(subject.scales), ""),
        "is_right": answers.is_right_table,
        **{f"column-{at}": name for at, name in choices.columns.items()},
    }
