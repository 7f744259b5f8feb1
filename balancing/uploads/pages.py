from typing import Any
from uuid import UUID

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from balancing.inputs.models import Upload
from balancing.parties.models import Party
from balancing.rules.series import FIGURES, SOURCE, Input
from balancing.uploads.services import INPUT_FILE, send_inputs
from core.accounts.roles import Permission
from core.jobs.work import ASK_AGAIN_SECONDS
from core.rules.refusals import Fault
from core.web.access import Request, page
from core.web.form_page import form_page
from core.web.forms import DayField, UploadField
from core.web.paging import paginate


class UploadForm(forms.Form):
    kind = forms.ChoiceField(label=_("What the file holds"), choices=Input.choices, widget=forms.RadioSelect)
    file = UploadField(INPUT_FILE, label=_("Table"))
    is_certified = forms.BooleanField(
        label=_("The metering administrator has certified it"),
        help_text=_("For metering and imbalances. A monthly report waits for certified data."),
        required=False,
    )
    first_date = DayField(
        label=_("Balancing energy: from"),
        help_text=_("For these days the file is each named BSP's whole list: an hour left out is zero."),
        required=False,
    )
    last_date = DayField(label=_("Balancing energy: to"), required=False)
    is_whole_market = forms.BooleanField(
        label=_("The BSPs that it doesn't name had no balancing energy then"), required=False
    )
    allows_leaps = forms.BooleanField(
        label=_("I confirm the leaps in this file"),
        help_text=_("Only for a file that was refused for them, once you have checked its units."),
        required=False,
    )


@page(Permission.SETTLE)
def new_page(request: Request) -> HttpResponse:
    columns = [(kind.label, [SOURCE[kind], "date", "hour", *names]) for kind, names in FIGURES.items()]
    return form_page(
        request,
        UploadForm,
        act=lambda data: send_inputs(**data, actor=request.user, now=timezone.now()),
        title=gettext("Upload inputs"),
        submit=gettext("Send"),
        back="balancing-board",
        template="balancing/upload_form.html",
        context={
            "columns": [*columns, (Input.PRICES.label, ["date", "hour", "imbalance_price", "dam_price"])]
        },
    )


@page(Permission.SEE_ALL)
def list_page(request: Request) -> HttpResponse:
    uploads = Upload.objects.select_related("file", "created_by").defer("refused", "notes")
    return render(request, "balancing/uploads.html", {"page": paginate(request, uploads)})


def _faults(stored: list[dict[str, Any]]) -> list[Fault]:
    return list(map(Fault.from_json, stored))


@page(Permission.SEE_ALL)
def upload_page(request: Request, id: UUID) -> HttpResponse:
    upload = get_object_or_404(Upload, pk=id)
    refused = paginate(request, upload.refused)
    companies = Party.objects.filter(provider__eic__in=[each["party"] for each in refused])
    names = dict(companies.values_list("provider__eic", "provider__name"))
    context = {
        "upload": upload,
        "notes": _faults(upload.notes),
        "page": refused,
        "refused": [(names.get(each["party"], each["party"]), _faults(each["faults"])) for each in refused],
    }
    response = render(request, "balancing/upload.html", context)
    if upload.state == Upload.State.WAITING:
        response["Refresh"] = str(ASK_AGAIN_SECONDS)
    return response
