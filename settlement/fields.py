"""An exact decimal figure, such as a calorific value, in the database, in a form and in the API."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any

from django import forms
from django.db import models
from rest_framework import serializers

from core.tables import BadCell, parse_decimal

PLACES = 6


class DecimalText(models.Field):
    """Kept as text, because SQLite keeps a DecimalField as a float."""

    def get_internal_type(self) -> str:
        return "TextField"

    def to_python(self, value: Any) -> Decimal | None:
        return None if value is None else Decimal(value)

    def from_db_value(self, value: str | None, expression: Any, connection: Any) -> Decimal | None:
        return self.to_python(value)

    def get_prep_value(self, value: Any) -> str | None:
        return None if value is None else f"{Decimal(value):f}"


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


class Figure(serializers.DecimalField):
    def __init__(self, **options: Any) -> None:
        super().__init__(**{"max_digits": 18, "decimal_places": PLACES, "normalize_output": True, **options})
