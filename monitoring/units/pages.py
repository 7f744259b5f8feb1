from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from core.accounts.roles import Permission
from core.audit.selectors import timeline
from core.rules.amounts import scaled_text
from core.web.access import Request, page
from core.web.form_page import form_page, service_page
from monitoring.units import forms, services
from monitoring.units.selectors import unit_for


@page(Permission.SEE_CASES)
def equipment_page(request: Request, id: UUID) -> HttpResponse:
    unit = unit_for(request.user, id)
    ratings = [rating for block in unit.blocks.all() for rating in block.ratings.all()]
    # The unit's own entries are each day's allotments, plans and commands, which would bury these.
    context = {"unit": unit, "timeline": timeline(*ratings, *unit.orders.all())}
    return render(request, "monitoring/equipment.html", context)


@page(Permission.KEEP_REGISTER)
def new_page(request: Request) -> HttpResponse:
    return form_page(
        request,
        forms.UnitForm,
        act=lambda data: services.register_unit(**data, actor=request.user, now=timezone.now()),
        title=_("Register a unit"),
        intro=_("Give its first block here. Add the others on the unit's page."),
        submit=_("Save"),
        back="monitoring-units",
    )


@page(Permission.KEEP_REGISTER)
def rating_page(request: Request, id: UUID) -> HttpResponse:
    unit, initial = unit_for(request.user, id), {}
    if block := unit.blocks.filter(code=request.GET.get("block", "")).first():
        rating = block.ratings.latest("first_date", "serial")
        figures = {
            name: value for name in ("nominal", "dead_band") if (value := getattr(rating, name)) is not None
        }
        initial = vars(rating) | {name: scaled_text(value, 6) for name, value in figures.items()}
        initial |= {"block": block.code, "first_date": None}
    back, title = reverse("monitoring-equipment", args=[id]), f"{unit}: {_('Technical data')}"
    return service_page(
        request,
        forms.RatingForm,
        services.rate_block,
        {"unit": unit},
        back=back,
        title=title,
        submit=_("Save"),
        initial=initial,
    )


@page(Permission.DISPATCH)
def order_page(request: Request, id: UUID) -> HttpResponse:
    unit = unit_for(request.user, id)
    back, title = reverse("monitoring-equipment", args=[id]), f"{unit}: {_('Order a dead band')}"
    return service_page(
        request,
        forms.OrderForm,
        services.order_dead_band,
        {"unit": unit},
        back=back,
        title=title,
        submit=_("Save"),
        unit=unit,
    )
