from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _

from core.accounts.roles import Permission
from core.audit.selectors import timeline
from core.rules.trading_time import kyiv_date
from core.web.access import Request, page
from core.web.form_page import form_page, service_page
from core.web.paging import paginate
from curtailment.units import forms, services
from curtailment.units.selectors import unit_for, units_for


@page(Permission.SEE_CASES)
def list_page(request: Request) -> HttpResponse:
    units, today = paginate(request, units_for(request.user), size=100), kyiv_date(timezone.now())
    rows = [(unit, unit.rating_on(today), unit.tariff_on(today)) for unit in units]
    return render(request, "curtailment/units.html", {"page": units, "rows": rows})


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
