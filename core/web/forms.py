"""How every form looks, and the fields that several share."""

from datetime import UTC, date, datetime
from typing import Any

from django import forms
from django.core.files import File
from django.forms.renderers import TemplatesSetting
from django.utils.functional import lazy
from django.utils.translation import gettext as _

from core.rules import formats
from core.rules.refusals import Refusal
from core.rules.trading_time import FIRST_DATE, LAST_DATE
from core.uploads import FileKind


class StyledField(forms.BoundField):
    def build_widget_attrs(self, attrs: Any, widget: Any = None) -> Any:
        widget = widget or self.field.widget
        if isinstance(widget, forms.CheckboxInput | forms.RadioSelect):
            style = "form-check-input"
        else:
            style = "form-select" if isinstance(widget, forms.Select) else "form-control"
        classes = [widget.attrs.get("class"), style, "is-invalid" if self.errors else None]
        return super().build_widget_attrs(attrs, widget) | {"class": " ".join(filter(None, classes))}

    @property
    def answer(self) -> str:
        """The cleaned value in words, for a check page."""
        value = self.form.cleaned_data.get(self.name)
        if isinstance(value, date):
            return formats.moment(value) if isinstance(value, datetime) else formats.day(value)
        if isinstance(self.field, forms.ChoiceField):
            chosen = self.data if isinstance(self.data, list) else [self.data]
            choices: Any = self.field.choices
            return ", ".join(str(label) for key, label in choices if key and str(key) in chosen)
        if isinstance(value, bool):
            return _("Yes") if value else _("No")
        return str(self.data or "")


class Renderer(TemplatesSetting):
    form_template_name = "forms/form.html"
    field_template_name = "forms/field.html"
    bound_field_class = StyledField


class DayField(forms.DateField):
    # With `max`, a browser takes four digits for the year and moves on; without, it waits for six.
    widget = forms.DateInput({"type": "date", "max": LAST_DATE.isoformat()}, format="%Y-%m-%d")

    def validate(self, value: Any) -> None:
        super().validate(value)
        _check_year(value)


class InstantField(forms.DateTimeField):
    """Kyiv time. Django refuses one that a clock change skips or repeats."""

    widget = forms.DateTimeInput(
        {"type": "datetime-local", "max": f"{LAST_DATE}T23:59"}, format="%Y-%m-%dT%H:%M:%S"
    )

    def clean(self, value: Any) -> datetime | None:
        # In UTC, adding hours is safe across a clock change.
        instant = super().clean(value)
        return instant and instant.astimezone(UTC)

    def validate(self, value: Any) -> None:
        super().validate(value)
        _check_year(value)


def _check_year(value: date | None) -> None:
    if value and not FIRST_DATE.year <= value.year <= LAST_DATE.year:
        raise forms.ValidationError(_("Check the year."))


class TextField(forms.CharField):
    def __init__(self, *, rows: int = 3, max_length: int = 5000, **options: Any) -> None:
        super().__init__(widget=forms.Textarea({"rows": rows}), max_length=max_length, **options)


class UploadField(forms.FileField):
    """States its kind's limits. With `multiple`, it cleans to a list."""

    def __init__(
        self, kind: FileKind, *, multiple: bool = False, help_text: Any = "", **options: Any
    ) -> None:
        self.kind = kind
        accept = ",".join(f".{extension}" for extension in kind.extensions)
        widget = (_ManyFiles if multiple else forms.FileInput)({"accept": accept})
        hint = lazy(lambda: f"{help_text} {kind.limits}".strip(), str)()
        super().__init__(widget=widget, help_text=hint, allow_empty_file=True, **options)

    def clean(self, data: Any, initial: Any = None) -> Any:
        clean_one = super().clean
        if isinstance(self.widget, _ManyFiles):
            return [file for upload in data or [None] if (file := clean_one(upload, initial))]
        return clean_one(data, initial)

    def validate(self, value: File | None) -> None:
        super().validate(value)
        try:
            if value:
                self.kind.check(value)
        except Refusal as refusal:
            raise forms.ValidationError(refusal.headline) from refusal


class _ManyFiles(forms.FileInput):
    allow_multiple_selected = True


def show_refusal(form: forms.BaseForm, refusal: Refusal, *, field: str | None = None) -> None:
    """Put a service's refusal in the error summary, each fault at its own field or else at `field`."""
    if not refusal.faults or not all(fault.field in form.fields for fault in refusal.faults):
        form.add_error(field, refusal.headline)
    for fault in refusal.faults:
        form.add_error(fault.field if fault.field in form.fields else field, str(fault))
