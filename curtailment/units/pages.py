from collections.abc import Callable
from functools import partial
from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _

from core.accounts.roles import Permission
from core.audit.selectors import timeline
from core.db.search import containing
from core.layouts.answers import Subject
from core.layouts.table_page import TableForm, table_page
from core.rules.trading_time import kyiv_date
from core.web.access import Request, page
from core.web.form_page import form_page, service_page
from core.web.paging import paginate
from curtailment.units import forms, importing, services
from curtailment.units.selectors import unit_for, units_for


@page(Permission.SEE_CASES)
def list_page(request: Request) -> HttpResponse:
    form, today = forms.UnitFilter(request.GET), kyiv_date(timezone.now())
    text = form.cleaned_data["text"] if form.is_valid() else ""
    found = units_for(request.user).filter(containing(text, "code", "name", "provider__name"))
    units = paginate(request, found, size=100)
    rows = [(unit, unit.rating_on(today), unit.tariff_on(today)) for unit in units]
    return render(
        request, "curtailment/units.html", {"page": units, "rows": rows, "form": form, "text": text}
    )


@page(Permission.SEE_CASES)
def unit_page(request: Request, id: UUID) -> HttpResponse:
    unit = unit_for(request.user, id)
    return render(request, "curtailment/unit.html", {"unit": unit, "timeline": timeline(unit)})


@page(Permission.KEEP_REGISTER)
def new_page(request: Request) -> HttpResponse:
    return form_page(
        request,
        forms.UnitForm,
        act=lambda data: services.register_unit(**data, actor=request.user, now=timezone.now()),
        title=_("Register a green unit"),
        submit=_("Save"),
        back="green-unit-list",
    )


def _import_page(
    request: Request, subject: Subject, service: Callable[..., list], intro: str
) -> HttpResponse:
    def take(read: importing.ReadRows) -> str:
        new = len(service(read=read, actor=request.user, now=timezone.now()))
        counts = {"new": new, "known": len(read.rows) - new}
        return _("New rows: %(new)s. Entered before, and left as they were: %(known)s.") % counts

    read = partial(importing.read_rows, subject)
    options = {"back": "green-unit-list", "intro": intro, "template": "curtailment/table.html"}
    return table_page(request, TableForm, subject, read=read, take=take, **options)


@page(Permission.KEEP_REGISTER)
def import_page(request: Request) -> HttpResponse:
    intro = _(
        "A row for each unit, with its producer's EDRPOU code or RNOKPP. The technology is solar or wind, and commas part the references' names. The tariff is in UAH per MWh, without VAT."
    )
    return _import_page(request, importing.units_subject(), importing.import_units, intro)


@page(Permission.SETTLE)
def tariff_import_page(request: Request) -> HttpResponse:
    intro = _("A row for each unit and first day. The tariff is in UAH per MWh, without VAT.")
    return _import_page(request, importing.tariffs_subject(), importing.import_tariffs, intro)


@page(Permission.KEEP_REGISTER)
def amendment_page(request: Request, id: UUID) -> HttpResponse:
    unit = unit_for(request.user, id)
    options = {
        "title": f"{unit}: {_('Change the details')}",
        "submit": _("Save"),
        "initial": vars(unit).copy(),
    }
    return service_page(
        request, forms.AmendmentForm, services.amend_unit, {"unit": unit}, back=unit, **options
    )


@page(Permission.KEEP_REGISTER)
def rating_page(request: Request, id: UUID) -> HttpResponse:
    unit, today = unit_for(request.user, id), kyiv_date(timezone.now())
    rating = unit.rating_on(today)
    initial = vars(rating) | {
        "installed": rating.installed_kw,
        "references": "\n".join(rating.references),
        "first_date": today.replace(day=1),
    }
    title = f"{unit}: {_('Technical data')}"
    return service_page(
        request,
        forms.RatingForm,
        services.rate_unit,
        {"unit": unit},
        back=unit,
        title=title,
        submit=_("Save"),
        initial=initial,
    )


@page(Permission.SETTLE)
def tariff_page(request: Request, id: UUID) -> HttpResponse:
    unit = unit_for(request.user, id)
    title = f"{unit}: {_('Enter a tariff')}"
    return service_page(
        request,
        forms.TariffForm,
        services.set_tariff,
        {"unit": unit},
        back=unit,
        title=title,
        submit=_("Save"),
    )
