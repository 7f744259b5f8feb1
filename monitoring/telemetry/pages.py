from typing import Any
from uuid import UUID

from django.conf import settings
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from core.accounts.roles import Permission
from core.jobs.work import ASK_AGAIN_SECONDS
from core.people.pages import show_once
from core.rules.trading_time import DAY, kyiv_date
from core.web.access import Request, page
from core.web.form_page import form_page
from monitoring.telemetry import forms
from monitoring.telemetry.models import Delivery
from monitoring.telemetry.selectors import delivery_for, push_token_for
from monitoring.telemetry.services import may_send, require_sender, send_telemetry
from monitoring.telemetry.tokens import issue_push_token, revoke_push_token
from monitoring.units.models import ReserveUnit
from monitoring.units.selectors import unit_for


def _target(request: Request, unit_id: UUID | None) -> ReserveUnit | None:
    unit = unit_for(request.user, unit_id) if unit_id else None
    require_sender(request.user, unit)
    return unit


def _telemetry_url(unit: ReserveUnit | None, prefix: str = "") -> str:
    return (
        reverse(f"{prefix}monitoring-telemetry", args=[unit.pk])
        if unit
        else reverse(f"{prefix}monitoring-frequency")
    )


@page(Permission.SEE_CASES)
def upload_page(request: Request, id: UUID | None = None) -> HttpResponse:
    unit = _target(request, id)
    if unit:
        intro = _(
            "The columns are time, frequency_hz, power_mw and setpoint_mw, or Час, Частота, Потужність and Уставка. Times without an offset are Kyiv's."
        )
    else:
        intro = _(
            "The columns are time and frequency_hz. Wherever this record has a good reading, it counts for every unit."
        )
    return form_page(
        request,
        forms.TelemetryForm,
        act=lambda data: send_telemetry(unit=unit, **data, actor=request.user, now=timezone.now()),
        title=f"{unit or _('Grid frequency')}: {_('Upload telemetry')}",
        intro=intro,
        submit=_("Send"),
        back=_telemetry_url(unit),
        initial={"first_date": kyiv_date(timezone.now()) - DAY},
        unit=unit,
    )


@page(Permission.SEE_CASES)
def delivery_page(request: Request, id: UUID) -> HttpResponse:
    delivery = delivery_for(request.user, id)
    recordings = sorted(delivery.recordings.all(), key=lambda each: (each.date, str(each.block)))
    is_refused = delivery.state == Delivery.State.REFUSED and not delivery.objection_id
    context = {
        "delivery": delivery,
        "recordings": recordings,
        "back": _telemetry_url(delivery.unit),
        "may_send_again": is_refused and may_send(request.user, delivery.unit),
    }
    response = render(request, "monitoring/delivery.html", context)
    if delivery.state == Delivery.State.WAITING:
        response["Refresh"] = str(ASK_AGAIN_SECONDS)
    return response


@page(Permission.SEE_CASES)
def token_page(request: Request, id: UUID | None = None) -> HttpResponse:
    unit = _target(request, id)
    back, title = _telemetry_url(unit), f"{unit or _('Grid frequency')}: {_('New push token')}"

    def issue(data: dict[str, Any]) -> HttpResponse:
        _token, secret = issue_push_token(unit=unit, **data, actor=request.user, now=timezone.now())
        advice = _("Post each batch as the multipart field “file” to %s, with this as the bearer token.")
        address = settings.SITE_URL + _telemetry_url(unit, "api-")
        return show_once(request, title=title, secret=secret, advice=advice % address, back=back)

    return form_page(
        request,
        forms.PushTokenForm,
        act=issue,
        title=title,
        intro=_(
            "It can add telemetry here and ask what became of it, and nothing else. It ends with your account."
        ),
        submit=_("New push token"),
        back=back,
        initial={"expires_at": timezone.now().replace(second=0, microsecond=0) + 365 * DAY},
    )


@page(Permission.SEE_CASES, methods=("POST",))
def revoke_page(request: Request, id: UUID) -> HttpResponse:
    push_token = push_token_for(request.user, id)
    revoke_push_token(push_token=push_token, actor=request.user, now=timezone.now())
    return redirect(_telemetry_url(push_token.unit))
