"""A table that is uploaded or pasted."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from core.files.kinds import TABLE
from core.web.forms import TextField, UploadField


class PastedField(TextField):
    """Outer tabs are empty cells, so nothing is stripped."""

    is_one_of_two = True

    def __init__(self, **options: Any) -> None:
        usual: dict[str, Any] = {
            "label": _("Or paste the cells"),
            "rows": 5,
            "max_length": 5_000_000,
            "required": False,
        }
        super().__init__(**{**usual, **options, "strip": False})


class TableFile(UploadField):
    """Stands beside a `PastedField`."""

    def __init__(self, label: Any, *, is_one_of_two: bool = True, **options: Any) -> None:
        self.is_one_of_two = is_one_of_two
        super().__init__(TABLE, label=label, required=False, **options)


def chosen_table(
    form: forms.Form, file_field: str, text_field: str, *, required: bool = True
) -> bytes | str | None:
    """For `clean`: the file's bytes or the pasted text."""
    file, text = form.cleaned_data.pop(file_field, None), form.cleaned_data.pop(text_field, "")
    if file and text.strip():
        form.add_error(
            file_field,
            _(
                "There are both a file and pasted cells. To use the file, clear the cells and choose it again."
            ),
        )
    elif required and not (file or text.strip() or form.has_error(file_field)):
        form.add_error(file_field, _("Choose a file, or paste the table."))
    return file.read() if file else text if text.strip() else None
