"""A page that takes one table, asks where its layout isn't clear, and hands it to a service."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib import messages
from django.db import models
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.layouts.answers import Subject
from core.layouts.dialog import Dialog, Result, Unclear, carries_table
from core.layouts.table_fields import PastedField, TableFile, chosen_table
from core.tables import Choices, Source
from core.web.access import Request
from core.web.form_page import Outcome, form_page


class TableForm(forms.Form):
    file = TableFile(gettext_lazy("Table"))
    pasted = PastedField()

    def clean(self) -> dict[str, Any]:
        table = chosen_table(self, "file", "pasted", required=not carries_table(self.data))
        return self.cleaned_data | {"table": table}


def table_page(
    request: Request,
    form_class: type[TableForm],
    subject: Subject,
    *,
    read: Callable[[Source, Choices], Result],
    take: Callable[..., str],
    back: models.Model | str,
    **options: Any,
) -> HttpResponse:
    """`take` gets what was read and the form's other answers, and says what it has done."""

    def act(data: dict[str, Any]) -> Outcome:
        dialog = Dialog(request, {subject.kind: data.pop("table")})
        try:
            result = dialog.read(subject, lambda source, answers: read(source, answers.choices))
        except Unclear as unclear:
            page = {"unclear": unclear, "kept": data, "about": subject.title, "back": request.path}
            return render(request, "parts/table_layout_page.html", page, status=unclear.status)
        messages.success(request, take(result, **data))
        for note in result.notes:
            messages.info(request, str(note))
        return back

    options.setdefault("template", "parts/table_page.html")
    options["context"] = {"columns": subject.layout.columns, **options.get("context", {})}
    return form_page(
        request, form_class, act=act, title=subject.title, submit=_("Send"), back=back, **options
    )
