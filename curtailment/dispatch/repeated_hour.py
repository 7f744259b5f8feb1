"""Wind is curtailed at night too, and on one night a year Kyiv's clocks show 03:00 to 03:59 twice."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any

from django import forms
from django.utils.dateparse import parse_datetime
from django.utils.translation import gettext as _

from core.rules.trading_time import KYIV, is_repeated
from core.web.forms import InstantField

_FOLDS = {"first": 0, "second": 1}


def _repeated(value: object) -> datetime | None:
    """What was typed or is shown, if it names two instants."""
    try:
        moment = value.astimezone(KYIV) if isinstance(value, datetime) else parse_datetime(str(value))
    except ValueError:
        return None
    return moment if moment and moment.tzinfo in (None, KYIV) and is_repeated(moment) else None


class EitherInstant(InstantField):
    fold: int | None = None

    def to_python(self, value: Any) -> datetime | None:
        if isinstance(value, str) and (moment := _repeated(value)):
            if self.fold is None:
                raise forms.ValidationError(
                    _("The clocks show this time twice that night. Say which is meant.")
                )
            return moment.replace(tzinfo=KYIV, fold=self.fold)
        return super().to_python(value)


class TimesForm(forms.Form):
    """An `EitherInstant` in the repeated hour gets a question after it."""

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields = dict(self._with_questions())

    def _with_questions(self) -> Iterator[tuple[str, forms.Field]]:
        for name, field in self.fields.items():
            yield name, field
            value = self.data.get(name) if self.is_bound else self.initial.get(name)
            if isinstance(field, EitherInstant) and (moment := _repeated(value)):
                field.fold = _FOLDS.get(self.data.get(f"{name}_fold", ""))
                labels = _("The first time, in summer time"), _("The second time, in winter time")
                question = forms.ChoiceField(
                    label=f"{field.label}: {moment:%H:%M}",
                    choices=list(zip(_FOLDS, labels, strict=True)),
                    initial=None if self.is_bound else list(_FOLDS)[moment.fold],
                    widget=forms.RadioSelect,
                    required=False,
                )
                yield f"{name}_fold", question

    def clean(self) -> dict[str, Any]:
        """The answers are in the instants by now."""
        return {name: value for name, value in self.cleaned_data.items() if not name.endswith("_fold")}
