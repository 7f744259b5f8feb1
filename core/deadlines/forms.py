from collections import Counter
from dataclasses import replace
from datetime import date, datetime
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.deadlines.selectors import lengthened_by, working_calendar
from core.rules.terms import WorkingCalendar
from core.web.forms import DayField


class CalendarForm(forms.Form):
    """A lengthened term can't be shortened again, so each change first shows what it would lengthen."""

    def changed(self, calendar: WorkingCalendar) -> WorkingCalendar:
        raise NotImplementedError

    def lengthened(self) -> list[tuple[str, datetime, datetime, int]]:
        """Each task with its present end, its new end, and the number of such terms."""
        terms = lengthened_by(self.changed(working_calendar()), now=timezone.now())
        counts = Counter((str(each.term.title), each.due_at, due_at) for each, due_at in terms)
        return [(*alike, count) for alike, count in counts.items()]


class DayForm(CalendarForm):
    date = DayField(label=_("Date"))
    is_working = forms.TypedChoiceField(
        label=_("Kind of day"),
        choices=[("off", _("Day off")), ("working", _("Working day"))],
        coerce="working".__eq__,
        widget=forms.RadioSelect,
    )
    note = forms.CharField(label=_("Note"), required=False, max_length=200)

    def changed(self, calendar: WorkingCalendar) -> WorkingCalendar:
        exception = {self.cleaned_data["date"]: self.cleaned_data["is_working"]}
        return replace(calendar, exceptions={**calendar.exceptions, **exception})


class DayRemovalForm(CalendarForm):
    def __init__(self, *args: Any, day: date, **options: Any) -> None:
        super().__init__(*args, **options)
        self.day = day

    def changed(self, calendar: WorkingCalendar) -> WorkingCalendar:
        others = {day: is_working for day, is_working in calendar.exceptions.items() if day != self.day}
        return replace(calendar, exceptions=others)


class HolidaysForm(CalendarForm):
    holidays_resume_date = DayField(
        label=_("Public holidays are days off again from"),
        required=False,
        help_text=_("Leave it empty while martial law makes them working days."),
    )

    def changed(self, calendar: WorkingCalendar) -> WorkingCalendar:
        return replace(calendar, **self.cleaned_data)


class MartialLawForm(forms.Form):
    martial_law_end_date = DayField(
        label=_("Last day of martial law"),
        required=False,
        help_text=_("Leave it empty while no end is known."),
    )
