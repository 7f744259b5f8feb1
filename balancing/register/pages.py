from typing import Any

from django import forms
from django.http import HttpResponse
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from balancing.parties.models import Party, Side
from balancing.register.lists import Field, list_named, parse_power
from balancing.register.services import Rows, enter_rows, read_rows
from core.accounts.roles import Permission
from core.layouts.answers import Subject
from core.layouts.table_page import TableForm, table_page
from core.rules import formats
from core.rules.codes import clean_eic
from core.web.access import Request, page
from core.web.figure_forms import TypedFigure
from core.web.form_page import form_page
from core.web.forms import DayField


@page(Permission.SETTLE)
def list_page(request: Request, list_code: str) -> HttpResponse:
    listed = list_named(list_code)

    def take(read: Rows) -> str:
        count = enter_rows(
            listed=listed, rows=read.rows, numbers=read.numbers, actor=request.user, now=timezone.now()
        )
        return _("Rows saved: %s.") % formats.number(count)

    columns = {each.name: str(each.label) for each in listed.fields}
    return table_page(
        request,
        TableForm,
        Subject(kind=f"bal-{listed.code}", title=str(listed.title), layout=listed.layout, columns=columns),
        read=lambda source, choices: read_rows(listed, source, choices),
        take=take,
        back="balancing-party-list",
        intro=listed.intro,
        template="balancing/list.html",
        context={"listed": listed},
    )


def _form_field(field: Field) -> forms.Field:
    options: dict[str, Any] = {"label": field.label, "required": field.is_required, "help_text": field.hint}
    if field.type == "role":
        return forms.ChoiceField(choices=Side, widget=forms.RadioSelect, **options)
    if field.type == "power":
        return TypedFigure(parse_power, **options)
    return {"text": forms.CharField, "date": DayField, "flag": forms.BooleanField}[field.type](**options)


def _group_of(row: dict[str, Any]) -> str | None:
    """The page that shows a saved row, from which the group's next one is entered."""
    if "party" in row:
        role = row.get("role", Side.BSP if "unit" in row else Side.BRP)
        parties = Party.objects.filter(provider__eic=clean_eic(row["party"]), role=role)
    else:
        parties = Party.objects.filter(memberships__member__code=clean_eic(row["member"]))
    party = parties.order_by("memberships__first_date").last()
    return reverse("balancing-group", args=[party.pk]) if party else None


@page(Permission.SETTLE)
def row_page(request: Request, list_code: str) -> HttpResponse:
    """The address may give a row's present values, to change them."""
    listed = list_named(list_code)

    def act(row: dict[str, Any]) -> str:
        enter_rows(listed=listed, rows=[row], actor=request.user, now=timezone.now())
        return _group_of(row) or "balancing-party-list"

    return form_page(
        request,
        type("RowForm", (forms.Form,), {each.name: _form_field(each) for each in listed.fields}),
        act=act,
        title=str(listed.title),
        intro=str(listed.intro),
        submit=_("Save"),
        done=_("Saved."),
        back="balancing-party-list",
        initial=request.GET.dict(),
    )
