import re
from datetime import time
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from auctions.details.forms import DetailsForm
from auctions.rules.pattern import MOST_DAYS_BEFORE, MOST_MINUTES_TO_RESULTS, Rhythm
from auctions.rules.wall_clock import CLOCK_HOURS
from auctions.series.models import RHYTHMS, Series
from auctions.series.services import FIXED
from core.tables import BadCell, parse_mw
from core.web.forms import DayField, TextField


class DayOfNeedField(TextField):
    """One figure for the whole day, or 24 as they are typed or pasted from a row or a column."""

    def prepare_value(self, value: Any) -> Any:
        if isinstance(value, list):
            return " ".join(map(str, value if len(set(value)) > 1 else value[:1]))
        return value

    def clean(self, value: Any) -> list[int] | None:
        if not (text := super().clean(value)):
            return None
        # Pasted cells may have a space between thousands, so spaces part figures only where nothing else does.
        cells = re.split(r"\s*[\t\n;]\s*", text.strip(";"))
        try:
            volumes = [
                parse_mw(cell) for cell in (cells if len(cells) == CLOCK_HOURS else " ".join(cells).split())
            ]
        except BadCell as error:
            raise forms.ValidationError(error.message) from error
        return volumes * CLOCK_HOURS if len(volumes) == 1 else volumes


def _days(label: Any) -> forms.IntegerField:
    return forms.IntegerField(label=label, min_value=0, max_value=MOST_DAYS_BEFORE, initial=1)


def _time(label: Any, hour: int) -> forms.TimeField:
    widget = forms.TimeInput({"type": "time"}, format="%H:%M")
    return forms.TimeField(label=label, initial=time(hour), widget=widget, input_formats=["%H:%M"])


class SeriesForm(forms.Form):
    title = forms.CharField(
        label=_("Title"), max_length=160, help_text=_("Each auction adds its period to it.")
    )
    justification = DetailsForm.base_fields["justification"]
    edition_code = DetailsForm.base_fields["edition_code"]
    cross_section = DetailsForm.base_fields["cross_section"]
    notes = DetailsForm.base_fields["notes"]

    rhythm = forms.ChoiceField(
        label=_("Rhythm"), choices=list(RHYTHMS.items()), initial=Rhythm.DAY.value, widget=forms.RadioSelect
    )
    first_date = DayField(label=_("First day of delivery"))
    last_date = DayField(label=_("Last day of delivery"), required=False)
    working_day_mw = DayOfNeedField(
        label=_("Need on a working day, MW"),
        rows=2,
        help_text=_("One figure for every hour, or 24 figures from 00:00 on. An hour of 0 isn't bought."),
    )
    day_off_mw = DayOfNeedField(
        label=_("Need on a day off, MW"),
        rows=2,
        required=False,
        help_text=_("As on a working day, if left empty. With 0, days off aren't bought."),
    )

    drafting_days = _days(_("Drafted, days before delivery"))
    drafting_time = _time(_("Drafted at"), 9)
    opening_days = _days(_("Gate opens, days before delivery"))
    opening_time = _time(_("Gate opens at"), 10)
    closing_days = _days(_("Gate closes, days before delivery"))
    closing_time = _time(_("Gate closes at"), 14)
    counts_working_days = forms.BooleanField(
        label=_("Count only working days"),
        required=False,
        initial=True,
        help_text=_("One day before Saturday, Sunday or Monday is then Friday."),
    )
    minutes_to_results = forms.IntegerField(
        label=_("Minutes from closure to the results"),
        min_value=0,
        max_value=MOST_MINUTES_TO_RESULTS,
        initial=60,
    )
    announces_itself = forms.BooleanField(
        label=_("Announce each auction as soon as it is drafted"),
        required=False,
        help_text=_("Otherwise it waits among your tasks."),
    )
    publishes_itself = DetailsForm.base_fields["publishes_itself"]

    def __init__(self, *args: Any, series: Series | None = None, **options: Any) -> None:
        super().__init__(*args, **options)
        if series:
            self.initial = {name: getattr(series, name) for name in self.base_fields}
            if series.day_off_mw == series.working_day_mw:
                del self.initial["day_off_mw"]
            for name in FIXED:
                del self.fields[name]

    def clean(self) -> None:
        if self.cleaned_data.get("day_off_mw", []) is None:
            self.cleaned_data["day_off_mw"] = self.cleaned_data.get("working_day_mw")

    def moments(self) -> list[tuple[forms.BoundField, forms.BoundField]]:
        return [(self[f"{name}_days"], self[f"{name}_time"]) for name in ("drafting", "opening", "closing")]
