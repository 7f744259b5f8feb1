"""Typed figures, and confirming those that look wrong."""

from collections.abc import Callable, Iterator
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from core.tables import BadCell, parse_decimal


class TypedFigure(forms.CharField):
    """Read as a table's cell is: with a decimal comma or point, and spaces in thousands."""

    widget = forms.TextInput({"inputmode": "decimal", "autocomplete": "off", "class": "w-auto mw-100"})

    def __init__(self, parse: Callable[[str], Any] = parse_decimal, **options: Any) -> None:
        self.parse = parse
        super().__init__(**options)

    def clean(self, value: Any) -> Any:
        text = super().clean(value)
        try:
            return self.parse(text) if text else None
        except BadCell as refusal:
            raise forms.ValidationError(refusal.message) from refusal


class QuestionedForm(forms.Form):
    """Shows its confirmation box only once a service has questioned a figure."""

    confirm = forms.BooleanField(label=_("The figures are right as they stand"), required=False)

    def __iter__(self) -> Iterator[forms.BoundField]:
        yield from (self[name] for name in self.fields if name != "confirm")
        if "confirm" in self.errors:
            yield self["confirm"]
